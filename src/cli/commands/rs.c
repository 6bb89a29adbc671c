#include "cli/command.h"
#include "cli/sections/scaling.h"
#include "report/text/scaling.h"

static const ss_option options[] = {
    {.name = "range",
     .kind = SS_TEXT,
     .value = "LO:HI",
     .help =
         "the block sizes n to fit; either end may be left out [10 to a quarter of the series]"},
    {0},
};

static selfsim_status run(ss_job *job, selfsim_error *error)
{
    return ss_run_scaling_plot(job, SS_RS, error);
}

const ss_command ss_command_rs = {
    .name = "rs",
    .operands = "FILE...",
    .summary = "the rescaled range (R/S) plot and its H",
    .description = "Gives the mean of R/S over blocks of n bins: the range of the running sum over "
                   "the standard deviation. It grows as n^H. The points are raw; H has the "
                   "Anis-Lloyd correction, so that white noise gives 0.5.\nShort memory, trends "
                   "and shifts all raise this H; the hurst command allows for them.",
    .examples = "selfsim rs data/sample.tl.gz\n"
                "selfsim rs data/sample.tl.gz --range 10:1000 --csv",
    .options = {options, ss_series_options, ss_input_options, ss_output_options, ss_plot_options,
                ss_run_options},
    .run = run,
    .text = ss_text_rs,
    .csv = ss_csv_rs,
    .figures = "rs",
    .plots_in_terminal = true,
};
