#include "cli/sections/model_options.h"

#include "core/units.h"
#include "model/kendall.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const ss_option ss_station_options[] = {
    {.name = "arrival-rate",
     .alias = "lambda",
     .kind = SS_NUMBER,
     .value = "RATE",
     .list = true,
     .positive = true,
     .help = "arrivals a second; with a finite population, of each source that is not in the "
             "station; with priorities, of each class, the most urgent first"},
    {.name = "service-rate",
     .alias = "mu",
     .kind = SS_NUMBER,
     .value = "RATE",
     .list = true,
     .positive = true,
     .help = "services a second of one server; with priorities, one for all or one a class"},
    {.name = "arrival-scv",
     .kind = SS_NUMBER,
     .value = "X",
     .max = SS_MAX_SCV,
     .help = "for G arrivals, the variance of the gaps over their squared mean"},
    {.name = "service-scv",
     .kind = SS_NUMBER,
     .value = "X",
     .max = SS_MAX_SCV,
     .help = "for G service, the variance of the service time over its squared mean"},
    {.name = "error-probability",
     .kind = SS_NUMBER,
     .value = "P",
     .max = 1,
     .help = "the chance that a transmission fails and is made again (default 0)"},
    {.name = "births",
     .kind = SS_NUMBER,
     .value = "RATE",
     .list = true,
     .help = "for birth-death, the rates up from the states 0, 1, ...; the last holds on"},
    {.name = "deaths",
     .kind = SS_NUMBER,
     .value = "RATE",
     .list = true,
     .positive = true,
     .help = "for birth-death, the rates down from the states 1, 2, ...; the last holds on"},
    {0},
};

/* Times are text here: SS_DURATION is whole nanoseconds, and a model's time may be 1/3 s. */
const ss_option ss_question_options[] = {
    {.name = "more-than",
     .kind = SS_WHOLE,
     .value = "L",
     .list = true,
     .help = "give P(N > L) and P(N = L), for the number N in the station"},
    {.name = "longer-than",
     .kind = SS_TEXT,
     .value = "TIME",
     .list = true,
     .help = "give the chances that the wait and the delay are longer than this"},
    {.name = "percentile",
     .kind = SS_TEXT,
     .value = "PERCENT",
     .list = true,
     .help = "the percentiles to give (default 50,90,95,99); with --find, the one that --wait and "
             "--delay bound in place of the mean"},
    {.name = "time",
     .kind = SS_TEXT,
     .value = "TIME",
     .list = true,
     .help = "give the state probabilities this long after the start"},
    {.name = "start",
     .kind = SS_WHOLE,
     .value = "N",
     .help = "the number in the station at the start (default 0)"},
    {.name = "interval",
     .kind = SS_TEXT,
     .value = "TIME",
     .help = "give the distribution of the Poisson arrivals in this time"},
    {.name = "compare",
     .help = "set c separate queues, one shared queue and one server c times as fast side by side"},
    {.name = "find",
     .kind = SS_CHOICE,
     .choices = "buffer|servers|service-rate|arrival-rate",
     .help = "find the least of it, or the most arrivals, that meets the targets below"},
    {.name = "loss",
     .kind = SS_NUMBER,
     .value = "P",
     .positive = true,
     .max = 1,
     .help = "target: the share of arrivals lost"},
    {.name = "p-wait",
     .kind = SS_NUMBER,
     .value = "P",
     .positive = true,
     .max = 1,
     .help = "target: the share of packets that have to wait"},
    {.name = "wait", .kind = SS_TEXT, .value = "TIME", .help = "target: the time in the queue"},
    {.name = "delay",
     .kind = SS_TEXT,
     .value = "TIME",
     .help = "target: the wait plus the service"},
    {0},
};

selfsim_status ss_model_seconds(const ss_args *args, const char *name, size_t index,
                                double *seconds, selfsim_error *error)
{
    const selfsim_status status = ss_parse_seconds(ss_arg_at(args, name, index), seconds, error);
    if (status != SELFSIM_OK)
        ss_error_prefix(error, "--%s: ", name);
    return status;
}

selfsim_status ss_model_percentile(const ss_args *args, size_t index, double *percent,
                                   selfsim_error *error)
{
    const char *text = ss_arg_at(args, "percentile", index);
    const bool is_number = ss_parse_number(text, percent, NULL) == SELFSIM_OK;
    if (is_number && (strchr(text, '%') || *percent < 1)) /* 99.9, 99.9% and 0.999 are alike */
        *percent = round(*percent * 1e14) / 1e12;
    if (!is_number || !(*percent > 0 && *percent < 100))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "--percentile: \"%s\" is not a number above 0 and below 100", text);
    return SELFSIM_OK;
}

/* An option that is needed exactly when `wanted`, which `when` puts into words. */
static selfsim_status expect(const ss_args *args, const char *name, bool wanted, const char *when,
                             selfsim_error *error)
{
    if (ss_arg_given(args, name) == wanted)
        return SELFSIM_OK;
    return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, wanted ? "--%s is needed %s" : "--%s is only %s",
                   name, when);
}

static void copy_rates(const ss_args *args, const char *name, double *rates)
{
    for (size_t i = 0, count = ss_arg_count(args, name); i < count; i++)
        rates[i] = ss_arg_number_at(args, name, i);
}

static selfsim_status read_chain(const ss_args *args, ss_station *station, double **rates,
                                 selfsim_error *error)
{
    static const char *const others[] = {"arrival-rate", "service-rate", "error-probability"};
    for (size_t i = 0; i < SS_COUNT(others); i++)
        SS_TRY(ss_arg_exclusive(args, "births", others[i], error));
    const size_t births = ss_arg_count(args, "births");
    const size_t deaths = ss_arg_count(args, "deaths");
    *rates = malloc((births + deaths) * sizeof **rates);
    if (!*rates)
        return SS_NO_MEMORY(error);
    copy_rates(args, "births", *rates);
    copy_rates(args, "deaths", *rates + births);
    station->births = (ss_rate_list){*rates, births};
    station->deaths = (ss_rate_list){*rates + births, deaths};
    const size_t steps_up = births - ((*rates)[births - 1] == 0);
    if (station->capacity == 0)
        station->capacity = steps_up > deaths ? steps_up : deaths;
    return SELFSIM_OK;
}

static selfsim_status read_classes(const ss_args *args, ss_station *station, selfsim_error *error)
{
    const size_t classes = ss_arg_count(args, "arrival-rate");
    const size_t services = ss_arg_count(args, "service-rate");
    if (classes > SS_MAX_CLASSES)
        return SS_FAIL(error, SELFSIM_TOO_LARGE, "%zu classes are past the limit of %d", classes,
                       SS_MAX_CLASSES);
    if (services != 1 && services != classes)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "--service-rate has %zu values for %zu classes; give one, or one a class",
                       services, classes);
    station->class_count = classes;
    copy_rates(args, "arrival-rate", station->class_arrival_rate);
    for (size_t i = 0; i < classes; i++)
        station->class_service_rate[i] = ss_arg_number_at(args, "service-rate", i % services);
    return SELFSIM_OK;
}

/* A rate is needed unless it is the unknown. */
static selfsim_status check_rate(const ss_args *args, const ss_station *station, const char *name,
                                 ss_unknown unknown, selfsim_error *error)
{
    const bool sought = ss_arg_choice(args, "find", -1) == (int32_t)unknown;
    if (sought && ss_arg_given(args, name))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--%s is what --find looks for; leave it out",
                       name);
    if (!sought && !ss_arg_given(args, name))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "--%s is needed, per second; a mean time of 20 s is a rate of 1/20", name);
    if (ss_arg_count(args, name) > 1 && !ss_has_priorities(station))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT,
                       "--%s takes a list only for priority classes, as in M/M/1/PRIORITY; a "
                       "decimal mark is a point",
                       name);
    return SELFSIM_OK;
}

selfsim_status ss_station_from_args(const ss_args *args, ss_station *station, double **rates,
                                    selfsim_error *error)
{
    SS_TRY(ss_parse_kendall(args->operands[0], station, error));
    SS_TRY(expect(args, "arrival-scv", station->arrivals.kind == SS_LAW_GENERAL,
                  "for G arrivals: it is the variance of the gaps over their squared mean", error));
    const bool general = station->service.kind == SS_LAW_GENERAL;
    if (general && ss_is_insensitive(station))
        station->service.scv = NAN;
    else
        SS_TRY(expect(args, "service-scv", general,
                      "for G service: it is the variance of the service time over its squared mean",
                      error));
    SS_TRY(expect(args, "births", station->is_chain, "for the model birth-death", error));
    SS_TRY(expect(args, "deaths", station->is_chain, "for the model birth-death", error));
    if (station->is_chain)
        return read_chain(args, station, rates, error);
    SS_TRY(check_rate(args, station, "arrival-rate", SS_FIND_ARRIVAL_RATE, error));
    SS_TRY(check_rate(args, station, "service-rate", SS_FIND_SERVICE_RATE, error));
    station->arrivals.scv = ss_arg_number(args, "arrival-scv", station->arrivals.scv);
    station->service.scv = ss_arg_number(args, "service-scv", station->service.scv);
    station->error_probability = ss_arg_number(args, "error-probability", 0);
    if (ss_has_priorities(station))
        return read_classes(args, station, error);
    station->arrival_rate = ss_arg_number(args, "arrival-rate", NAN);
    station->service_rate = ss_arg_number(args, "service-rate", NAN);
    return SELFSIM_OK;
}

selfsim_status ss_target_from_args(const ss_args *args, ss_station_target *target,
                                   selfsim_error *error)
{
    static const char *const times[] = {[SS_TIME_WAIT] = "wait", [SS_TIME_DELAY] = "delay"};
    *target = (ss_station_target){.loss = ss_arg_number(args, "loss", NAN),
                                  .p_wait = ss_arg_number(args, "p-wait", NAN),
                                  .time_s = {NAN, NAN},
                                  .tail = NAN};
    for (size_t i = 0; i < SS_COUNT(times); i++)
        if (ss_arg_given(args, times[i]))
            SS_TRY(ss_model_seconds(args, times[i], 0, &target->time_s[i], error));
    const bool timed = ss_arg_given(args, "wait") || ss_arg_given(args, "delay");
    SS_TRY(expect(args, "find", timed || !isnan(target->loss) || !isnan(target->p_wait),
                  "with a target: --loss, --p-wait, --wait or --delay", error));
    if (!timed || !ss_arg_given(args, "percentile")) {
        const bool is_zero =
            target->time_s[SS_TIME_WAIT] == 0 || target->time_s[SS_TIME_DELAY] == 0;
        return is_zero ? SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "a mean time must be above 0")
                       : SELFSIM_OK;
    }
    if (ss_arg_count(args, "percentile") > 1)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "a target has one --percentile, not a list");
    double percent = 0;
    SS_TRY(ss_model_percentile(args, 0, &percent, error));
    target->tail = (100 - percent) / 100;
    return SELFSIM_OK;
}
