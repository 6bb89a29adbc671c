/* selfsim tail */
#include "selfsim/tail.h"
#include "cli/command.h"
#include "cli/sections/tails.h"
#include "report/csv.h"
#include "report/text/tail.h"

static const ss_option options[] = {
    {.name = "of",
     .kind = SS_CHOICE,
     .choices = SS_TAIL_QUANTITIES,
     .list = true,
     .help = "what to fit in a trace; the last two are sizes and lengths of bursts (default: all)"},
    {.name = "xmin",
     .kind = SS_TEXT,
     .value = "X",
     .help = "where the tail starts, such as 1000 or 10ms (default: where it fits best)"},
    {.name = "discrete",
     .kind = SS_FLAG,
     .help = "fit a law on whole numbers (default: if their ties matter)"},
    {.name = "continuous", .kind = SS_FLAG, .help = "fit a continuous law, even to whole numbers"},
    {.name = "bootstrap",
     .kind = SS_WHOLE,
     .value = "N",
     .max = SELFSIM_TAIL_MAX_BOOTSTRAP,
     .help = "synthetic samples behind the p-value, or 0 for none (default: 1000; 500 for many "
             "values)"},
    {.name = "burst-gap",
     .kind = SS_DURATION,
     .value = "TIME",
     .help = "a gap longer than this ends a burst (default: the mean gap)"},
    {0}};

static selfsim_status run(ss_job *job, selfsim_error *error)
{
    ss_tails *tails = NULL;
    SS_TRY(ss_tails_start_thorough(job, &tails, error));
    const selfsim_sink sink = ss_tails_sink(tails);
    selfsim_status status = ss_job_read(job, ss_tails_needs(tails), &sink, error);
    if (status == SELFSIM_OK)
        status = ss_add_tails(job, tails, error);
    ss_tails_free(tails);
    return status;
}

static void write_csv(FILE *file, const json_t *tree)
{
    ss_csv_rows(file, ss_get(tree, "tails"));
}

const ss_command ss_command_tail = {
    .name = "tail",
    .operands = "FILE...",
    .summary = "Pareto fits to gaps, sizes, bins, bursts or a list of values",
    .description =
        "Fits a Pareto law to the largest values, tests the fit, compares it with exponential and "
        "lognormal laws, and says whether the tail is heavy (Clauset, Shalizi and Newman 2009). A "
        "file of one column is a list of values.\n"
        "alpha is the exponent of P(X > x) ~ x^-alpha. Papers and tools that give the exponent of "
        "the density have alpha + 1.",
    .examples = "selfsim tail data/sample.tl.gz\n"
                "selfsim tail data/sample.tl.gz --of gaps --xmin 10ms\n"
                "selfsim tail data/sample.tl.gz --of bursts --burst-gap 5ms --metric bytes",
    .options = {options, ss_series_options, ss_input_options, ss_output_options, ss_plot_options,
                ss_run_options},
    .run = run,
    .text = ss_text_tails,
    .csv = write_csv,
    .figures = "tail|hill",
    .plots_in_terminal = true};
