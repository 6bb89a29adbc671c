/* How selfsim_tail behaves on known laws: the tables of docs/tails.md.
 * Usage: study RUNS BOOTSTRAP SIZE...   (a BOOTSTRAP of 0 is none) */
#include "core/error.h"
#include "core/units.h"
#include "selfsim/tail.h"
#include "tail/laws.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    const char *name;
    double parameter;
    known_law law;
    bool has_alpha; /* the parameter is the tail's true alpha */
} subject;

static const subject subjects[] = {
    {"Pareto, alpha", 0.6, LAW_PARETO, true},
    {"Pareto, alpha", 1.5, LAW_PARETO, true},
    {"Pareto, alpha", 3, LAW_PARETO, true},
    {"discrete Pareto, alpha", 1.2, LAW_ZETA, true},
    {"rounded Pareto, alpha", 1.5, LAW_ROUNDED_PARETO, true},
    {"uniform, then Pareto, alpha", 1.5, LAW_SPLICED, true},
    {"Lomax, alpha", 1.5, LAW_LOMAX, true},
    {"Student's t, alpha", 1.5, LAW_STUDENT, true},
    {"Pareto cut off at", 20, LAW_CUT_PARETO, false},
    {"exponential, mean", 1, LAW_EXPONENTIAL, false},
    {"lognormal, sigma", 0.5, LAW_LOGNORMAL, false},
    {"lognormal, sigma", 1, LAW_LOGNORMAL, false},
    {"lognormal, sigma", 2.5, LAW_LOGNORMAL, false},
    {"rounded lognormal, sigma", 1.5, LAW_ROUNDED_LOGNORMAL, false},
    {"Weibull, shape", 0.5, LAW_WEIBULL, false},
    {"uniform, up to", 1, LAW_UNIFORM, false},
    {"Poisson, mean", 1, LAW_POISSON, false},
    {"Poisson, mean", 50, LAW_POISSON, false},
    {"geometric, mean", 3, LAW_GEOMETRIC, false},
};

typedef struct {
    double verdicts[SELFSIM_TAIL_BOUNDED + 1];
    double doubted; /* p at most 0.1 */
    double error;
    double squared_error;
    double covered_by_se; /* by alpha +- 1.96 standard errors */
    double covered_by_interval;
} totals;

static selfsim_status run_once(const subject *row, const selfsim_tail_options *options, double *x,
                               size_t n, totals *sum, selfsim_error *error)
{
    selfsim_tail_result result;
    draw_law(row->law, row->parameter, options->seed, x, n);
    SS_TRY(selfsim_tail(x, n, options, &result, error));
    const double miss = result.alpha - row->parameter;
    sum->verdicts[result.verdict]++;
    sum->doubted += result.p_value <= 0.1;
    sum->error += miss;
    sum->squared_error += miss * miss;
    sum->covered_by_se += fabs(miss) <= 1.96 * result.alpha_se;
    sum->covered_by_interval +=
        result.alpha_ci95[0] <= row->parameter && row->parameter <= result.alpha_ci95[1];
    return SELFSIM_OK;
}

static void print_row(const subject *row, const totals *sum, double runs)
{
    static const selfsim_tail_verdict order[] = {SELFSIM_TAIL_HEAVY, SELFSIM_TAIL_INCONCLUSIVE,
                                                 SELFSIM_TAIL_NOT_PARETO, SELFSIM_TAIL_LIGHT,
                                                 SELFSIM_TAIL_BOUNDED};
    printf("| %s %g |", row->name, row->parameter);
    for (size_t i = 0; i < SS_COUNT(order); i++)
        printf(" %.0f |", 100 * sum->verdicts[order[i]] / runs);
    printf(" %.0f |", 100 * sum->doubted / runs);
    if (row->has_alpha)
        printf(" %+.3f | %.3f | %.0f | %.0f |\n", sum->error / runs,
               sqrt(sum->squared_error / runs), 100 * sum->covered_by_se / runs,
               100 * sum->covered_by_interval / runs);
    else
        printf(" | | | |\n");
}

static selfsim_status print_table(size_t n, uint64_t runs, int32_t bootstrap, selfsim_error *error)
{
    double *x = calloc(n + 1, sizeof *x);
    selfsim_status status = x ? SELFSIM_OK : SS_NO_MEMORY(error);
    printf("\n| law, n = %zu | heavy | inconclusive | not-pareto | light | bounded | p <= 0.1 | "
           "bias | RMSE | 2 se | ci95 |\n|---|---|---|---|---|---|---|---|---|---|---|\n",
           n);
    for (size_t i = 0; i < SS_COUNT(subjects) && status == SELFSIM_OK; i++) {
        totals sum = {0};
        for (uint64_t seed = 1; seed <= runs && status == SELFSIM_OK; seed++) {
            const selfsim_tail_options options = {.bootstrap = bootstrap, .seed = seed};
            status = run_once(&subjects[i], &options, x, n, &sum, error);
        }
        if (status == SELFSIM_OK)
            print_row(&subjects[i], &sum, (double)runs);
    }
    free(x);
    return status;
}

static selfsim_status study(int argc, char **argv, selfsim_error *error)
{
    uint64_t runs = 0, bootstrap = 0, n = 0;
    if (argc < 4)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "usage: %s RUNS BOOTSTRAP SIZE...", argv[0]);
    SS_TRY(ss_parse_count(argv[1], &runs, error));
    SS_TRY(ss_parse_count(argv[2], &bootstrap, error));
    if (runs == 0 || bootstrap > SELFSIM_TAIL_MAX_BOOTSTRAP)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "RUNS or BOOTSTRAP is out of range");
    for (int i = 3; i < argc; i++) {
        SS_TRY(ss_parse_count(argv[i], &n, error));
        SS_TRY(print_table((size_t)n, runs, bootstrap > 0 ? (int32_t)bootstrap : -1, error));
    }
    return SELFSIM_OK;
}

int main(int argc, char **argv)
{
    selfsim_error error;
    if (study(argc, argv, &error) == SELFSIM_OK)
        return EXIT_SUCCESS;
    fprintf(stderr, "%s\n", error.message);
    return EXIT_FAILURE;
}
