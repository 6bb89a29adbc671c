#include "cli/command.h"
#include "cli/sections/scaling.h"
#include "report/text/scaling.h"

static const ss_option options[] = {
    {.name = "range",
     .kind = SS_TEXT,
     .value = "LO:HI",
     .help =
         "the frequencies to fit, in cycles a bin; either end may be left out [the lowest N^0.65]"},
    {0},
};

static selfsim_status run(ss_job *job, selfsim_error *error)
{
    return ss_run_scaling_plot(job, SS_PERIODOGRAM, error);
}

const ss_command ss_command_spectrum = {
    .name = "spectrum",
    .operands = "FILE...",
    .summary = "the power spectrum and its H",
    .description =
        "Gives the periodogram, averaged in four bands an octave, against frequency in cycles a "
        "bin. Near 0 it goes as frequency^(1 - 2H); white noise is flat, at its variance. The fit "
        "is a regression on the logarithms of the single frequencies.",
    .examples = "selfsim spectrum data/sample.tl.gz\n"
                "selfsim spectrum data/sample.tl.gz --range 0.001:0.05 --csv",
    .options = {options, ss_series_options, ss_input_options, ss_output_options, ss_plot_options,
                ss_run_options},
    .run = run,
    .text = ss_text_spectrum,
    .csv = ss_csv_spectrum,
    .figures = "spectrum",
    .plots_in_terminal = true,
};
