#include "hurst/model.h"

#include <math.h>
#include <string.h>

/* A fit needs this many bands more than it has parameters. */
#define SPARE_BANDS 4

/* Short memory must die out at least this far above the lowest frequency. A corner any lower could
 * not be told from a slope, and would pass a random walk off as H = 1/2. */
#define CORNER_MARGIN 2.5

/* Drift may rule the spectrum only below this share of the highest frequency, so that three
 * octaves are left for H. */
#define DRIFT_REACH 0.125

/* What is known before any data: these widths keep the errors finite when a term is idle. */
#define H_PRIOR_WIDTH 0.4
#define TERM_PRIOR_WIDTH 3.0

#define MAX_STEPS 40
#define CONVERGED 0.005 /* a gain in chi-square that no longer matters */

typedef struct {
    const ss_log_bands *bands;
    ss_parameter free[SS_PARAMETERS];
    size_t count;
    double least[SS_PARAMETERS], most[SS_PARAMETERS];
} problem;

/* The normal equations, over the free parameters. */
typedef struct {
    double matrix[SS_PARAMETERS][SS_PARAMETERS];
    double gradient[SS_PARAMETERS];
} equations;

/* A fit's parameters as the formula uses them. */
typedef struct {
    ss_shape shape;
    double top_shape, top_gain;
    double values[SS_PARAMETERS];
} coefficients;

size_t ss_model_term_count(ss_model model)
{
    return (size_t)__builtin_popcount(model.terms);
}

static coefficients unpack(const ss_model_fit *fit)
{
    coefficients c = {.shape = ss_shape_of(fit->model.shape, fit->parameters[SS_H]),
                      .top_gain = fit->top.difference_gain};
    c.top_shape = ss_shape_at(&c.shape, &fit->top);
    for (ss_parameter p = SS_WHITE; p < SS_PARAMETERS; p++)
        if (ss_model_has(fit->model, p))
            c.values[p] = p <= SS_MA ? expm1(fit->parameters[p]) : exp(fit->parameters[p]);
    return c;
}

/* The spectrum without its scale. `slopes` gets its derivative by each term's parameter, and at
 * SS_H its derivative by the logarithm of the shape. */
static double evaluate(const coefficients *c, const ss_frequency *frequency, double *shape,
                       double slopes[SS_PARAMETERS])
{
    const double *v = c->values;
    const double s = frequency->difference_gain / c->top_gain;
    *shape = ss_shape_at(&c->shape, frequency) / c->top_shape;
    const double ar = 1 / (1 + v[SS_AR] * s), ma = 1 + v[SS_MA] * s;
    const double corner = 1 / (1 + v[SS_CORNER] * s);
    const double core = (*shape + v[SS_WHITE]) * ma * ar;
    slopes[SS_H] = *shape * ma * ar;
    slopes[SS_WHITE] = (1 + v[SS_WHITE]) * ma * ar;
    slopes[SS_AR] = -core * (1 + v[SS_AR]) * s * ar;
    slopes[SS_MA] = (*shape + v[SS_WHITE]) * ar * (1 + v[SS_MA]) * s;
    slopes[SS_BUMP] = v[SS_BUMP] * corner;
    slopes[SS_CORNER] = -slopes[SS_BUMP] * v[SS_CORNER] * s * corner;
    slopes[SS_WANDER] = v[SS_WANDER] / s;
    slopes[SS_SCALE] = core + slopes[SS_BUMP] + slopes[SS_WANDER];
    return slopes[SS_SCALE];
}

ss_model_power ss_model_power_at(const ss_model_fit *fit, double cycles_per_bin)
{
    const coefficients c = unpack(fit);
    const ss_frequency frequency = ss_frequency_of(cycles_per_bin);
    double shape = 0, slopes[SS_PARAMETERS];
    const double total = evaluate(&c, &frequency, &shape, slopes);
    const double scale = exp(fit->parameters[SS_SCALE]);
    return (ss_model_power){scale * (total - slopes[SS_WANDER]), scale * slopes[SS_WANDER]};
}

/* Sets chi-square and the normal equations, and moves the scale to its best value. */
static void linearize(const problem *task, ss_model_fit *fit, equations *normal)
{
    const double step = 1e-6;
    const coefficients c = unpack(fit);
    const ss_shape next = ss_shape_of(fit->model.shape, fit->parameters[SS_H] + step);
    const double next_top = ss_shape_at(&next, &fit->top);
    *normal = (equations){0};
    double squares = 0;
    for (const ss_log_band *band = task->bands->items; band < task->bands->items + fit->band_count;
         band++) {
        double shape = 0, slopes[SS_PARAMETERS], row[SS_PARAMETERS];
        const double total = evaluate(&c, &band->frequency, &shape, slopes);
        slopes[SS_H] *= (ss_shape_at(&next, &band->frequency) / (next_top * shape) - 1) / step;
        const double residual = band->log_power - fit->parameters[SS_SCALE] - log(total);
        squares += band->weight * residual * residual;
        for (size_t i = 0; i < task->count; i++) {
            row[i] = slopes[task->free[i]] / total;
            normal->gradient[i] += band->weight * row[i] * residual;
            for (size_t j = 0; j <= i; j++)
                normal->matrix[i][j] += band->weight * row[i] * row[j];
        }
    }
    const double move = normal->gradient[SS_SCALE] / normal->matrix[SS_SCALE][SS_SCALE];
    fit->parameters[SS_SCALE] += move;
    fit->chi_square = squares - move * normal->gradient[SS_SCALE];
    for (size_t i = 0; i < task->count; i++)
        normal->gradient[i] -= move * normal->matrix[i][SS_SCALE];
}

/* Replaces the gradient by the solution, through the lower triangle's L D L' factors. GSL's
 * Cholesky routine aborts on a matrix that rounding has made singular. */
static void solve(equations *system, size_t count)
{
    double(*a)[SS_PARAMETERS] = system->matrix, *x = system->gradient;
    for (size_t k = 0; k < count; k++)
        for (size_t i = k + 1; i < count; i++) {
            const double factor = a[i][k] / a[k][k];
            for (size_t j = k + 1; j <= i; j++)
                a[i][j] -= factor * a[j][k];
            x[i] -= factor * x[k];
        }
    for (size_t k = count; k-- > 0;) {
        for (size_t i = k + 1; i < count; i++)
            x[k] -= a[i][k] * x[i];
        x[k] /= a[k][k];
    }
}

static double prior_precision(ss_parameter parameter)
{
    const double width = parameter == SS_H ? H_PRIOR_WIDTH : TERM_PRIOR_WIDTH;
    return parameter == SS_SCALE ? 0 : 1 / (width * width);
}

/* A damped Gauss-Newton step. A parameter that presses on its bound is held there. */
static ss_model_fit step_from(const problem *task, ss_model_fit fit, equations system,
                              double damping)
{
    for (size_t i = 0; i < task->count; i++) {
        const ss_parameter p = task->free[i];
        const bool held = system.gradient[i] > 0 ? fit.parameters[p] >= task->most[p]
                                                 : fit.parameters[p] <= task->least[p];
        system.matrix[i][i] += held ? 1e12 : damping * prior_precision(p);
    }
    solve(&system, task->count);
    for (size_t i = 0; i < task->count; i++) {
        const ss_parameter p = task->free[i];
        fit.parameters[p] =
            fmin(fmax(fit.parameters[p] + system.gradient[i], task->least[p]), task->most[p]);
    }
    return fit;
}

/* Levenberg and Marquardt's method, with bounds, which GSL's has not. */
static void descend(const problem *task, ss_model_fit *fit)
{
    equations normal, next_normal;
    linearize(task, fit, &normal);
    double damping = 1 + fit->chi_square / 10;
    for (int32_t steps = 0; steps < MAX_STEPS; steps++) {
        ss_model_fit next = step_from(task, *fit, normal, damping);
        linearize(task, &next, &next_normal);
        const double gain = fit->chi_square - next.chi_square;
        if (gain > 0) {
            *fit = next;
            normal = next_normal;
        }
        if (fabs(gain) < CONVERGED)
            break;
        damping *= gain > 0 ? 0.2 : 10;
    }
    for (size_t i = 0; i < task->count; i++) {
        normal.matrix[i][i] += prior_precision(task->free[i]);
        normal.gradient[i] = task->free[i] == SS_H;
    }
    solve(&normal, task->count);
    fit->h_error = sqrt(normal.gradient[SS_H]);
}

static problem pose(const ss_model_fit *fit, const ss_log_bands *bands)
{
    const double lowest_gain = ss_frequency_of(CORNER_MARGIN * bands->lowest).difference_gain;
    const double slowest = log1p(fit->top.difference_gain / lowest_gain);
    /* Beside white noise or a bump, an H below 1/2 would vanish towards frequency 0. */
    const bool added = ss_model_has(fit->model, SS_WHITE) || ss_model_has(fit->model, SS_BUMP);
    problem task = {
        .bands = bands,
        .least = {-INFINITY, added ? 0.5 : ss_least_h(fit->model.shape), -2.5, -4, -6, -8, 0, -60},
        .most = {INFINITY, SS_MOST_H, 30, slowest, slowest, 30, slowest, 30}};
    for (ss_parameter p = 0; p < SS_PARAMETERS; p++)
        if (ss_model_has(fit->model, p))
            task.free[task.count++] = p;
    return task;
}

/* `depth`, from 0 to 1, puts the corner of short memory from the highest band to the lowest. */
static ss_model_fit start_at(const problem *task, ss_model_fit fit, double depth)
{
    const double corner = depth * task->most[SS_AR];
    const double lowest_gain = task->bands->items[0].frequency.difference_gain;
    const double rise =
        task->bands->items[0].log_power - task->bands->items[fit.band_count - 1].log_power;
    const double start[SS_PARAMETERS] = {
        [SS_H] = 0.7,
        [SS_AR] = corner,
        [SS_MA] = fmax(0, corner - 2),
        [SS_BUMP] = fmin(fmax(0, rise * depth), task->most[SS_BUMP]),
        [SS_CORNER] = corner,
        [SS_WANDER] = log(lowest_gain / fit.top.difference_gain) + rise - 1};
    memcpy(fit.parameters, start, sizeof start);
    return fit;
}

static bool speaks_for_h(const problem *task, const ss_model_fit *fit)
{
    if (!isfinite(fit->chi_square) || !(fit->h_error > 0))
        return false;
    const double edge = task->bands->items[fit->band_count - 1].edge;
    const ss_model_power power = ss_model_power_at(fit, DRIFT_REACH * edge);
    return power.drift < power.stationary;
}

bool ss_model_fit_bands(ss_model model, const ss_log_bands *bands, size_t band_count,
                        ss_model_fit *fit)
{
    if (band_count < 2 + ss_model_term_count(model) + SPARE_BANDS)
        return false;
    const ss_model_fit blank = {
        .model = model, .band_count = band_count, .top = bands->items[band_count - 1].frequency};
    const problem task = pose(&blank, bands);
    const bool has_corner = ss_model_has(model, SS_AR) || ss_model_has(model, SS_BUMP);
    const double depths[] = {0.2, 0.7};
    bool found = false;
    for (size_t i = 0; i < (has_corner ? 2U : 1U); i++) {
        ss_model_fit trial = start_at(&task, blank, depths[i]);
        descend(&task, &trial);
        if (speaks_for_h(&task, &trial) && (!found || trial.chi_square < fit->chi_square)) {
            *fit = trial;
            found = true;
        }
    }
    return found;
}
