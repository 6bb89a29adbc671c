#include "cli/sections/replay.h"

#include "cli/command.h"
#include "cli/sections/replay_setup.h"
#include "report/csv.h"
#include "report/text/replay.h"

static selfsim_status run(ss_job *job, selfsim_error *error)
{
    /* A slip in the options is reported before a long trace is read. */
    ss_replay_setup setup;
    SS_TRY(ss_replay_setup_of(job->args, job->seed, &setup, error));
    SS_TRY(ss_check_link_options(job->args, error));
    SS_TRY(ss_job_read(job, SS_NEED_RESCAN, NULL, error));
    /* A burst at one instant has no rate of its own, but meets a given link like any trace. */
    if (job->summary.packets < 2 || !ss_arg_given(job->args, "rate"))
        SS_TRY(ss_job_check_packets(job, error));
    return ss_add_replay(job, SS_REPLAY_COMMAND, error);
}

static void csv(FILE *file, const json_t *tree)
{
    ss_csv_rows(file, ss_get(tree, "replay"));
}

const ss_command ss_command_replay = {
    .name = "replay",
    .operands = "FILE...",
    .summary = "delay and loss in a queue, beside the models",
    .description =
        "Sends the trace through a drop-tail queue, exactly, and sets the delay and loss beside "
        "what M/M/1 and better models predict. Every utilisation or rate is tried with every "
        "buffer, in one pass. The defaults are utilisations 0.1 to 0.9, with a buffer of 100 "
        "packets and an unlimited one.\n"
        "Wait ends when sending starts, and delay is wait plus sending; both are over delivered "
        "packets. Shuffling keeps the gaps and sizes and destroys their order, which shows how "
        "much of the wait is due to correlation.",
    .examples = "selfsim replay data/sample.tl.gz --utilization 0.5,0.8 --buffer 100p,64KiB,inf\n"
                "selfsim replay data/sample.tl.gz --utilization 0.8 --shuffle\n"
                "selfsim replay data/sample.tl.gz --rate 10Mbit --priority-size 200",
    .options = {ss_link_options, ss_replay_options, ss_input_options, ss_series_options,
                ss_output_options, ss_plot_options, ss_run_options},
    .run = run,
    .text = ss_text_replay,
    .csv = csv,
    .figures = "wait|loss|delay",
};
