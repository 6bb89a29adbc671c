#include "cli/command.h"
#include "cli/data_writer.h"
#include "cli/run.h"
#include "generate/noise.h"
#include "generate/traffic.h"
#include "report/csv.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define PROCESS_NAMES "poisson|onoff|fgn|farima"
#define DEFAULT_PACKETS 100000
#define DEFAULT_VALUES 65536
#define DEFAULT_HURST 0.8
/* The turn into the power law, near the mean on period, then shows at the default bin. */
#define DEFAULT_SOURCES 50
#define DEFAULT_GAPS_PER_ON 30
#define DEFAULT_OFF_PER_ON 9
/* Past this, nearly all the time would go into periods without a packet. */
#define MOST_PERIODS_PER_PACKET 1000

static const ss_option options[] = {
    {.name = "count",
     .kind = SS_WHOLE,
     .value = "N",
     .positive = true,
     .help = "packets or values to make (default 100,000 packets or 65,536 values)"},
    {.name = "hurst",
     .kind = SS_NUMBER,
     .value = "H",
     .positive = true,
     .max = 1,
     .help = "the Hurst exponent of onoff, fgn or farima (default 0.8)"},
    {.name = "duration",
     .kind = SS_DURATION,
     .value = "TIME",
     .positive = true,
     .help = "end a trace at this time"},
    {.name = "arrival-rate",
     .kind = SS_NUMBER,
     .value = "N",
     .positive = true,
     .max = 1e9,
     .help = "mean packets a second (default 1000)"},
    {.name = "rate", .kind = SS_RATE, .value = "RATE", .help = "or the mean rate, as 10Mbit"},
    {.name = "sizes",
     .kind = SS_CHOICE,
     .choices = "exponential|fixed|mix",
     .help = "the law of sizes; the mix is 64, 594 and 1518 bytes as 7:4:1 (default: exponential "
             "for poisson, mix for onoff)"},
    {.name = "mean-size",
     .kind = SS_WHOLE,
     .value = "BYTES",
     .positive = true,
     .max = 1e6,
     .help = "the mean of exponential or fixed sizes (default 500)"},
    {.name = "sources",
     .kind = SS_WHOLE,
     .value = "N",
     .positive = true,
     .max = 1e6,
     .help = "onoff: the number of sources (default 50)"},
    {.name = "alpha",
     .kind = SS_NUMBER,
     .value = "A",
     .positive = true,
     .help = "onoff: the periods' exponent in P(X > x) ~ x^-alpha, in place of 3 - 2H"},
    {.name = "mean-on",
     .kind = SS_DURATION,
     .value = "TIME",
     .positive = true,
     .help = "onoff: the mean on period (default: 30 mean gaps)"},
    {.name = "mean-off",
     .kind = SS_DURATION,
     .value = "TIME",
     .positive = true,
     .help = "onoff: the mean off period (default: 9 on periods)"},
    {.name = "ar",
     .kind = SS_NUMBER,
     .value = "PHI",
     .help = "farima: the autoregressive coefficient (default 0)"},
    {.name = "ma",
     .kind = SS_NUMBER,
     .value = "THETA",
     .help = "farima: the moving-average coefficient (default 0)"},
    {0},
};

typedef struct {
    double hurst;
    ss_traffic traffic;
    ss_onoff onoff; /* no sources for Poisson traffic */
    double *values; /* a series, which is made whole before any is written */
    size_t value_count;
} plan;

static selfsim_status prepare_traffic(const ss_job *job, ss_size_law usual, ss_traffic *traffic,
                                      selfsim_error *error)
{
    const ss_args *args = job->args;
    SS_TRY(ss_arg_exclusive(args, "rate", "arrival-rate", error));
    const bool sized = ss_arg_given(args, "mean-size");
    const ss_size_law sizes =
        (ss_size_law)ss_arg_choice(args, "sizes", (int32_t)(sized ? SS_SIZES_EXPONENTIAL : usual));
    if (sized && sizes == SS_SIZES_MIX)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--mean-size does not go with --sizes mix");
    const double mean_size =
        sizes == SS_SIZES_MIX ? SS_MIX_MEAN_BYTES : ss_arg_number(args, "mean-size", 500);
    *traffic = (ss_traffic){
        .seed = job->seed,
        .count = ss_arg_whole(args, "count",
                              ss_arg_given(args, "duration") ? UINT64_MAX : DEFAULT_PACKETS),
        .duration_ns = ss_arg_duration_ns(args, "duration", 0),
        .packets_per_s = ss_arg_given(args, "rate")
                             ? ss_arg_number(args, "rate", 0) / (8 * mean_size)
                             : ss_arg_number(args, "arrival-rate", 1000),
        .sizes = sizes,
        .mean_size = mean_size,
    };
    json_t *node = ss_put_object(job->tree, "generate");
    ss_put_number(node, "packets_per_s", traffic->packets_per_s);
    ss_put_number(node, "mean_size_bytes", mean_size);
    return SELFSIM_OK;
}

static selfsim_status prepare_poisson(const ss_job *job, plan *made, selfsim_error *error)
{
    made->hurst = 0.5;
    return prepare_traffic(job, SS_SIZES_EXPONENTIAL, &made->traffic, error);
}

static selfsim_status prepare_onoff(const ss_job *job, plan *made, selfsim_error *error)
{
    const ss_args *args = job->args;
    SS_TRY(ss_arg_exclusive(args, "hurst", "alpha", error));
    SS_TRY(prepare_traffic(job, SS_SIZES_MIX, &made->traffic, error));
    ss_onoff *onoff = &made->onoff;
    onoff->alpha = ss_arg_number(args, "alpha", 3 - 2 * made->hurst);
    if (ss_arg_given(args, "alpha"))
        made->hurst = onoff->alpha < 2 ? (3 - onoff->alpha) / 2 : 0.5;
    if (onoff->alpha <= 1 || made->hurst < 0.5)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "on/off sources need an H from 0.5 to below 1, or an alpha above 1");
    onoff->sources = (uint32_t)ss_arg_whole(args, "sources", DEFAULT_SOURCES);
    onoff->mean_on_s =
        ss_arg_number(args, "mean-on", DEFAULT_GAPS_PER_ON / made->traffic.packets_per_s);
    onoff->mean_off_s = ss_arg_number(args, "mean-off", DEFAULT_OFF_PER_ON * onoff->mean_on_s);
    if (onoff->sources / (onoff->mean_on_s + onoff->mean_off_s) >
        MOST_PERIODS_PER_PACKET * made->traffic.packets_per_s)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "there would be over %d on periods to a packet; lengthen --mean-on",
                       MOST_PERIODS_PER_PACKET);
    json_t *node = ss_put_object(job->tree, "generate");
    ss_put_count(node, "sources", onoff->sources);
    ss_put_number(node, "alpha", onoff->alpha);
    ss_put_number(node, "mean_on_s", onoff->mean_on_s);
    ss_put_number(node, "mean_off_s", onoff->mean_off_s);
    return SELFSIM_OK;
}

static selfsim_status allocate_values(const ss_job *job, plan *made, selfsim_error *error)
{
    made->value_count = ss_arg_whole(job->args, "count", DEFAULT_VALUES);
    if (made->value_count > SS_MAX_NOISE_LENGTH)
        return SS_FAIL(error, SELFSIM_TOO_LARGE, "--count is past the limit of %s values",
                       ss_show_count(SS_MAX_NOISE_LENGTH).text);
    if (made->hurst >= 1)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--hurst must be below 1");
    made->values = malloc(made->value_count * sizeof *made->values);
    return made->values ? SELFSIM_OK : SS_NO_MEMORY(error);
}

static selfsim_status prepare_fgn(const ss_job *job, plan *made, selfsim_error *error)
{
    SS_TRY(allocate_values(job, made, error));
    return ss_generate_fgn(made->hurst, made->value_count, job->seed, made->values, error);
}

static selfsim_status prepare_farima(const ss_job *job, plan *made, selfsim_error *error)
{
    const double ar = ss_arg_number(job->args, "ar", 0);
    const double ma = ss_arg_number(job->args, "ma", 0);
    ss_put_number(ss_put_object(job->tree, "generate"), "ar", ar);
    ss_put_number(ss_put_object(job->tree, "generate"), "ma", ma);
    SS_TRY(allocate_values(job, made, error));
    return ss_generate_farima(made->hurst - 0.5, ar, ma, made->value_count, job->seed, made->values,
                              error);
}

#define TRAFFIC_OPTIONS " count duration arrival-rate rate sizes mean-size "

static const struct process {
    const char *name;
    const char *takes; /* its options, each between spaces */
    selfsim_status (*prepare)(const ss_job *job, plan *made, selfsim_error *error);
} processes[] = {
    {"poisson", TRAFFIC_OPTIONS, prepare_poisson},
    {"onoff", TRAFFIC_OPTIONS "hurst alpha sources mean-on mean-off ", prepare_onoff},
    {"fgn", " count hurst ", prepare_fgn},
    {"farima", " count hurst ar ma ", prepare_farima},
};

static selfsim_status prepare(const ss_job *job, plan *made, selfsim_error *error)
{
    const struct process *process = processes;
    while (strcasecmp(process->name, job->args->operands[0]) != 0)
        if (++process == processes + SS_COUNT(processes))
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "\"%s\" is not one of " PROCESS_NAMES,
                           job->args->operands[0]);
    for (const ss_option *option = options; option->name; option++) {
        char word[40];
        snprintf(word, sizeof word, " %s ", option->name);
        if (ss_arg_given(job->args, option->name) && !strstr(process->takes, word))
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--%s does not apply to %s", option->name,
                           process->name);
    }
    json_t *node = ss_put_object(job->tree, "generate");
    ss_put_text(node, "process", process->name);
    ss_put_count(node, "seed", job->seed);
    SS_TRY(process->prepare(job, made, error));
    ss_put_number(node, "hurst", made->hurst);
    ss_put_format(node, "label", "synthetic: selfsim generate %s, H = %s, seed %" PRIu64,
                  process->name, ss_show_number(made->hurst, 6).text, job->seed);
    return SELFSIM_OK;
}

static selfsim_status write_data(const ss_job *job, const plan *made, selfsim_error *error)
{
    const char *path = ss_arg_text(job->args, "output");
    const ss_data_form form = !ss_output_is_stdout(path)        ? ss_data_form_of(path)
                              : ss_arg_given(job->args, "json") ? SS_DATA_JSON
                              : ss_arg_given(job->args, "csv")  ? SS_DATA_CSV
                                                                : SS_DATA_TEXT;
    ss_data_writer writer;
    selfsim_status status = ss_data_open(&writer, path, form, made->values, job->tree, error);
    const selfsim_sink sink = ss_data_sink(&writer);
    if (status == SELFSIM_OK)
        status = made->values ? ss_data_values(&writer, made->values, made->value_count, error)
                 : made->onoff.sources
                     ? ss_generate_onoff(&made->traffic, &made->onoff, &sink, error)
                     : ss_generate_poisson(&made->traffic, &sink, error);
    json_t *node = ss_put_object(job->tree, "generate");
    ss_put_count(node, "count", writer.written);
    ss_put_text(node, "file", path);
    return ss_data_close(&writer, ss_tree_memory_failed() ? SS_NO_MEMORY(error) : status, error);
}

static selfsim_status run(ss_job *job, selfsim_error *error)
{
    plan made = {.hurst = ss_arg_number(job->args, "hurst", DEFAULT_HURST)};
    selfsim_status status = prepare(job, &made, error);
    if (status == SELFSIM_OK)
        status = write_data(job, &made, error);
    free(made.values);
    return status;
}

static void text(ss_text *out, const json_t *tree)
{
    ss_text_heading(out, "%s: %s %s (%s)", ss_get_text(tree, "generate.file"),
                    ss_show_count(ss_get_number(tree, "generate.count")).text,
                    ss_get(tree, "generate.packets_per_s") ? "packets" : "values",
                    ss_get_text(tree, "generate.label"));
}

static void csv(FILE *file, const json_t *tree)
{
    ss_csv_rows(file, ss_get(tree, "generate"));
}

const ss_command ss_command_generate = {
    .name = "generate",
    .operands = "PROCESS",
    .words = PROCESS_NAMES,
    .max_operands = 1,
    .summary = "synthetic traces and series with a known H",
    .description =
        "PROCESS is poisson (a trace without memory), onoff (a trace from many sources with Pareto "
        "on and off periods), fgn (a series of exact fractional Gaussian noise) or farima (a "
        "FARIMA(1, d, 1) series with d = H - 0.5). The same seed gives the same data.\n"
        "The data goes to standard output as text, or as --csv or --json. With -o, the file's name "
        "sets the form (.pcap, .csv, .json or else text, and .gz compresses), and a summary is "
        "printed.",
    .examples = "selfsim generate onoff --hurst 0.85 --count 1M -o bursty.pcap\n"
                "selfsim generate fgn --hurst 0.7 --seed 3 | selfsim hurst -",
    .options = {options, ss_output_options, ss_run_options},
    .run = run,
    .writes_data = true,
    .text = text,
    .csv = csv,
};
