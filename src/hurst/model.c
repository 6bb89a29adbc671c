#include "hurst/model.h"

#include "hurst/shoulder.h"

#include <math.h>

/* A fit needs this many bands more than it has parameters. */
#define SPARE_BANDS 4

/* Drift may rule the spectrum only below this share of the highest frequency, so that three
 * octaves are left for H. */
#define DRIFT_REACH 0.125

/* What is known before any data: these widths keep the errors finite when a term is idle. */
#define H_PRIOR_WIDTH 0.4
#define TERM_PRIOR_WIDTH 3.0

/* Whatever disturbs a spectrum adds power. So a band more than PEAK standard errors above the model
 * costs only as the logarithm of its height. */
#define PEAK 2.5

/* In a short series, weak memory in little noise looks like strong memory in much. The curvature at
 * the first does not show the second, so one model holds the noise this many times above the shape,
 * and H at most 1: anything steeper under such noise is drift. */
#define LOUD_WHITE 10

/* The unit of Pareto periods is at most a radian at this many times the slowest corner. */
#define SHOULDER_MARGIN 2

#define SMALL_STEP 1e-6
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

/* The fit's shape, with H and the logarithm of its shortest period moved by these steps. */
static ss_shape shape_of(const ss_model_fit *fit, double h_step, double shortest_step)
{
    const double h = fit->parameters[SS_H] + h_step;
    if (!ss_has_periods(fit->model.shape))
        return ss_shape_of(fit->model.shape, h);
    const double unit = exp(fit->parameters[SS_SHORTEST] + shortest_step) / fit->top.radians;
    return ss_shape_of_periods(fit->model.periods, h, unit);
}

static coefficients unpack(const ss_model_fit *fit)
{
    coefficients c = {.shape = shape_of(fit, 0, 0), .top_gain = fit->top.difference_gain};
    c.top_shape = ss_shape_at(&c.shape, &fit->top);
    for (ss_parameter p = SS_WHITE; p <= SS_WANDER; p++)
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

double ss_model_fine_misfit(const ss_model_fit *fit, const ss_log_bands *bands, double allowance)
{
    const coefficients c = unpack(fit);
    double sum = 0;
    for (size_t b = 0; b < fit->band_count; b++) {
        const ss_log_band *band = &bands->items[b];
        double shape = 0, slopes[SS_PARAMETERS];
        const double residual = band->log_power - fit->parameters[SS_SCALE] -
                                log(evaluate(&c, &band->frequency, &shape, slopes));
        const double sampling = 1 / band->weight - bands->roughness * bands->roughness;
        sum += residual * residual / (sampling + allowance * allowance);
    }
    return sum / (double)fit->band_count;
}

/* Returns the band's part of chi-square, and lowers its weight to match. */
static double cost_of(const ss_log_band *band, double residual, double *weight)
{
    const double square = band->weight * residual * residual;
    const double limit = PEAK * PEAK;
    *weight = band->weight;
    if (!(residual > 0 && square > limit))
        return square;
    *weight *= limit / square;
    return limit * (1 + log(square / limit));
}

/* A shape one small step away, for a numerical derivative. */
typedef struct {
    ss_shape shape;
    double top;
} neighbour;

static neighbour neighbour_of(const ss_model_fit *fit, double h_step, double shortest_step)
{
    neighbour next = {.shape = shape_of(fit, h_step, shortest_step)};
    next.top = ss_shape_at(&next.shape, &fit->top);
    return next;
}

static double log_derivative(const neighbour *next, const ss_frequency *frequency, double shape)
{
    return (ss_shape_at(&next->shape, frequency) / (next->top * shape) - 1) / SMALL_STEP;
}

/* Sets chi-square and the normal equations. */
static void linearize(const problem *task, ss_model_fit *fit, equations *normal)
{
    const coefficients c = unpack(fit);
    const bool has_periods = ss_model_has(fit->model, SS_SHORTEST);
    const neighbour by_h = neighbour_of(fit, SMALL_STEP, 0);
    const neighbour by_shortest = has_periods ? neighbour_of(fit, 0, SMALL_STEP) : by_h;
    *normal = (equations){0};
    fit->chi_square = 0;
    for (size_t b = 0; b < fit->band_count; b++) {
        const ss_log_band *band = &task->bands->items[b];
        double shape = 0, weight = 0, slopes[SS_PARAMETERS], row[SS_PARAMETERS];
        const double total = evaluate(&c, &band->frequency, &shape, slopes);
        slopes[SS_SHORTEST] =
            has_periods ? slopes[SS_H] * log_derivative(&by_shortest, &band->frequency, shape) : 0;
        slopes[SS_H] *= log_derivative(&by_h, &band->frequency, shape);
        const double residual = band->log_power - fit->parameters[SS_SCALE] - log(total);
        fit->chi_square += cost_of(band, residual, &weight);
        for (size_t i = 0; i < task->count; i++) {
            row[i] = slopes[task->free[i]] / total;
            normal->gradient[i] += weight * row[i] * residual;
            for (size_t j = 0; j <= i; j++)
                normal->matrix[i][j] += weight * row[i] * row[j];
        }
    }
}

/* Moves the scale to its least-squares value. */
static void center(const problem *task, ss_model_fit *fit)
{
    const coefficients c = unpack(fit);
    double sum = 0, weights = 0;
    for (size_t b = 0; b < fit->band_count; b++) {
        const ss_log_band *band = &task->bands->items[b];
        double shape = 0, slopes[SS_PARAMETERS];
        sum +=
            band->weight * (band->log_power - log(evaluate(&c, &band->frequency, &shape, slopes)));
        weights += band->weight;
    }
    fit->parameters[SS_SCALE] = sum / weights;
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
    center(task, fit);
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
    const double lowest_gain = ss_frequency_of(bands->slowest_corner).difference_gain;
    const double slowest = log1p(fit->top.difference_gain / lowest_gain);
    /* Beside white noise or a bump, an H below 1/2 would vanish towards frequency 0. */
    const bool added = ss_model_has(fit->model, SS_WHITE) || ss_model_has(fit->model, SS_BUMP);
    const ss_shape_kind shape = fit->model.shape;
    const bool periods = ss_has_periods(shape);
    /* The shoulder of the longer periods must begin inside the range, and that of the shorter must
     * end there. */
    const double shortest_unit = -log(fmax(1, fit->model.periods.off_ratio));
    const double longest_unit = fmax(0, slowest / 2 - log(SHOULDER_MARGIN));
    /* The finite bounds that have no name only stop an idle term from running away. */
    const double bounds[SS_PARAMETERS][2] = {
        [SS_SCALE] = {-INFINITY, INFINITY},
        [SS_H] = {fmax(added ? 0.5 : -INFINITY, ss_least_h(shape)), ss_most_h(shape)},
        [SS_WHITE] = {periods ? 0 : -2.5, 30},
        [SS_AR] = {-4, slowest},
        [SS_MA] = {-6, slowest},
        [SS_BUMP] = {-8, 30},
        [SS_CORNER] = {0, slowest},
        [SS_WANDER] = {-60, 30},
        [SS_SHORTEST] = {shortest_unit, longest_unit}};
    problem task = {.bands = bands};
    for (ss_parameter p = 0; p < SS_PARAMETERS; p++) {
        task.least[p] = bounds[p][0];
        task.most[p] = bounds[p][1];
    }
    if (fit->model.loud) {
        task.least[SS_WHITE] = log1p(LOUD_WHITE);
        task.most[SS_H] = 1;
    }
    if (fit->model.short_memory)
        task.least[SS_H] = task.most[SS_H] = 0.5;
    for (ss_parameter p = 0; p < SS_PARAMETERS; p++)
        if (ss_model_has(fit->model, p))
            task.free[task.count++] = p;
    return task;
}

/* `depth`, from 0 to 1, puts the corner of short memory from the highest band to the lowest. */
static ss_model_fit start_at(const problem *task, ss_model_fit fit, double depth)
{
    const double corner = depth * task->most[SS_AR];
    const ss_log_band *low = task->bands->items, *top = low + fit.band_count - 1;
    const double rise = low->log_power - top->log_power;
    const double slope = rise / (top->frequency.log - low->frequency.log);
    const double lowest_gain = low->frequency.difference_gain;
    /* With both, the bump is the slower of the two. */
    const double ar = ss_model_has(fit.model, SS_BUMP) ? corner / 4 : corner;
    const double start[SS_PARAMETERS] = {
        [SS_H] = fit.model.terms == 0 ? fmax((1 + slope) / 2, 0.1) : 0.7,
        [SS_AR] = ar,
        [SS_MA] = fmax(0, ar - 2),
        [SS_BUMP] = rise * depth,
        [SS_CORNER] = corner,
        [SS_WANDER] = log(lowest_gain / fit.top.difference_gain) + rise - 1};
    for (ss_parameter p = 0; p < SS_PARAMETERS; p++)
        fit.parameters[p] = fmin(fmax(start[p], task->least[p]), task->most[p]);
    return fit;
}

bool ss_model_shows_h(const ss_model_fit *fit, double max_frequency)
{
    const ss_model_power power = ss_model_power_at(fit, DRIFT_REACH * max_frequency);
    return power.drift < power.stationary;
}

static bool is_sound(const ss_model_fit *fit)
{
    return isfinite(fit->chi_square) && fit->h_error > 0;
}

bool ss_model_fit_bands(ss_model model, const ss_log_bands *bands, size_t band_count,
                        ss_model_fit *fit)
{
    if (band_count < 2 + ss_model_term_count(model) + SPARE_BANDS)
        return false;
    const ss_model_fit blank = {
        .model = model, .band_count = band_count, .top = bands->items[band_count - 1].frequency};
    const problem task = pose(&blank, bands);
    ss_model_fit starts[SS_STARTS] = {start_at(&task, blank, 0.2), start_at(&task, blank, 0.7)};
    const bool has_corner = ss_model_has(model, SS_AR) || ss_model_has(model, SS_BUMP);
    size_t count = has_corner ? SS_STARTS : 1;
    if (ss_has_periods(model.shape))
        count = ss_place_shoulder(bands, task.least[SS_SHORTEST], task.most[SS_SHORTEST], starts);
    bool found = false;
    for (size_t i = 0; i < count; i++) {
        ss_model_fit trial = starts[i];
        descend(&task, &trial);
        if (is_sound(&trial) && ss_model_shows_h(&trial, bands->items[band_count - 1].edge) &&
            (!found || trial.chi_square < fit->chi_square)) {
            *fit = trial;
            found = true;
        }
    }
    return found;
}

bool ss_model_refit(const ss_log_bands *bands, double max_frequency, ss_model_fit *fit)
{
    fit->band_count = 0;
    while (fit->band_count < bands->count && bands->items[fit->band_count].edge <= max_frequency)
        fit->band_count++;
    if (fit->band_count < 2 + SPARE_BANDS)
        return false;
    const problem task = {.bands = bands,
                          .free = {SS_SCALE, SS_H},
                          .count = 2,
                          .least = {-INFINITY, ss_least_h(fit->model.shape)},
                          .most = {INFINITY, ss_most_h(fit->model.shape)}};
    descend(&task, fit);
    return is_sound(fit);
}
