#include "hurst/shoulder.h"

#include <math.h>

/* In the logarithm of the unit. Lomax's law has no ripples, and needs fewer steps. */
#define STEP 0.15
#define LOMAX_STEP 0.6

/* With H only guessed, the second best minimum may be the right one if it is within this factor. */
#define RIVAL 2

typedef struct {
    ss_model_fit fit;
    double squares;
} guess;

/* The white noise b / a comes from the least squares of 1 - (a shape + b) / power, which is linear.
 */
static guess guess_at(const ss_log_bands *bands, ss_model_fit fit, double log_unit)
{
    const ss_shape shape = ss_shape_of_periods(fit.model.periods, fit.parameters[SS_H],
                                               exp(log_unit) / fit.top.radians);
    const double top = ss_shape_at(&shape, &fit.top);
    double xx = 0, xy = 0, yy = 0, x1 = 0, y1 = 0, weights = 0;
    for (const ss_log_band *band = bands->items; band < bands->items + fit.band_count; band++) {
        const double y = exp(-band->log_power);
        const double x = y * ss_shape_at(&shape, &band->frequency) / top;
        xx += band->weight * x * x;
        xy += band->weight * x * y;
        yy += band->weight * y * y;
        x1 += band->weight * x;
        y1 += band->weight * y;
        weights += band->weight;
    }
    const double white = fmax(0, (xx * y1 - xy * x1) / (yy * x1 - xy * y1));
    fit.parameters[SS_SHORTEST] = log_unit;
    fit.parameters[SS_WHITE] = log1p(white);
    return (guess){fit, weights - pow(x1 + white * y1, 2) / (xx + white * (2 * xy + white * yy))};
}

size_t ss_place_shoulder(const ss_log_bands *bands, double least, double most,
                         ss_model_fit starts[SS_STARTS])
{
    const double step = starts[0].model.periods.law == SS_LOMAX ? LOMAX_STEP : STEP;
    const guess none = {starts[0], INFINITY};
    guess best = none, second = none, here = guess_at(bands, none.fit, least);
    double before = INFINITY;
    for (int32_t i = 1; least + (i - 1) * step <= most; i++) {
        const double log_unit = least + i * step;
        const guess next = log_unit <= most ? guess_at(bands, none.fit, log_unit) : none;
        if (here.squares <= fmin(before, next.squares) && here.squares < second.squares) {
            second = here.squares < best.squares ? best : here;
            best = here.squares < best.squares ? here : best;
        }
        before = here.squares;
        here = next;
    }
    starts[0] = best.fit;
    starts[1] = second.fit;
    return second.squares < RIVAL * best.squares ? SS_STARTS : 1;
}
