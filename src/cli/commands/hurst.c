#include "report/text/hurst.h"
#include "cli/command.h"
#include "cli/sections/scaling.h"

#include <string.h>

static const ss_option options[] = {
    {.name = "method",
     .kind = SS_CHOICE,
     .value = "NAME",
     .choices = "all|headline|variance|rs|idc|dfa|periodogram|whittle|whittle_farima|local_whittle|"
                "wavelet",
     .list = true,
     .help = "the estimators to run; only the headline gives a verdict [all]"},
    {.name = "bandwidth",
     .kind = SS_WHOLE,
     .value = "M",
     .positive = true,
     .help = "the number of frequencies for local_whittle, periodogram and Qu's W [N^0.65]"},
    {0},
};

static void ask_for(ss_hurst_request *request, const char *name)
{
    const bool all = strcmp(name, "all") == 0;
    request->headline |= all || strcmp(name, "headline") == 0;
    for (size_t id = 0; id < SS_ESTIMATOR_COUNT; id++)
        request->estimators[id] |= all || strcmp(name, ss_estimators[id].name) == 0;
}

static selfsim_status run(ss_job *job, selfsim_error *error)
{
    ss_hurst_request request = {.bandwidth = ss_arg_whole(job->args, "bandwidth", 0)};
    if (!ss_arg_given(job->args, "method"))
        ask_for(&request, "all");
    for (size_t i = 0; i < ss_arg_count(job->args, "method"); i++)
        ask_for(&request, ss_arg_at(job->args, "method", i));
    if (request.bandwidth > 0 && !request.estimators[SS_LOCAL_WHITTLE] &&
        !request.estimators[SS_PERIODOGRAM])
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "--bandwidth needs the method local_whittle or periodogram");
    SS_TRY(ss_job_read(job, SS_NEED_SERIES, NULL, error));
    return ss_add_hurst(job, &request, error);
}

const ss_command ss_command_hurst = {
    .name = "hurst",
    .operands = "FILE...",
    .summary = "H with its interval and a verdict, and every estimator",
    .description =
        "Gives one H, a 95 % interval and a verdict: long-range, short-range, anti-persistent, "
        "non-stationary or inconclusive. This headline estimate allows for short memory, trends, "
        "level shifts, cycles, outliers and outages, and says which it found.\n"
        "The classical estimators are listed beside it. They allow for none of these, so where "
        "they "
        "disagree with it, look at the findings.",
    .examples = "selfsim hurst data/sample.tl.gz\n"
                "selfsim hurst data/sample.tl.gz --method whittle,wavelet --metric bytes --json",
    .options = {options, ss_series_options, ss_input_options, ss_output_options, ss_plot_options,
                ss_run_options},
    .run = run,
    .text = ss_text_hurst,
    .csv = ss_csv_hurst,
    .figures = "estimates|wavelet|segments|variance|rs|spectrum",
};
