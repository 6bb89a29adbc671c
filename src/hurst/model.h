/* A spectrum with long memory and nuisance terms, and its fit to the logarithms of band means:
 *
 *     scale * ((shape(H) + white) * (1 + ma s) / (1 + ar s) + bump / (1 + corner s) + drift / s)
 *
 * where s is 4 sin^2(pi f). The shape and s are both taken as 1 at the highest band fitted. */
#ifndef SS_HURST_MODEL_H
#define SS_HURST_MODEL_H

#include "hurst/bands.h"

/* Those after H are held as logarithms: of 1 + the coefficient for white, ar and ma, which may be
 * negative, and of the coefficient itself for the rest. */
typedef enum {
    SS_SCALE,
    SS_H,
    SS_WHITE,    /* counting noise; below 0, what a shortest on or off period takes from fGn */
    SS_AR,       /* short memory that filters the whole process */
    SS_MA,       /* with SS_AR, any Markov source of two states */
    SS_BUMP,     /* short memory added to it */
    SS_CORNER,   /* goes with SS_BUMP */
    SS_WANDER,   /* the drift: many small shifts, or a random walk (Hou and Perron 2014) */
    SS_SHORTEST, /* for Pareto periods: their unit, in radians at the highest band */
    SS_PARAMETERS
} ss_parameter;

#define SS_TERM(parameter) (UINT32_C(1) << (parameter))

typedef struct {
    ss_shape_kind shape;
    uint32_t terms;    /* the nuisance terms, as SS_TERM bits */
    bool short_memory; /* H is held at 1/2 */
    bool loud;         /* white noise is held far above the shape at the highest band */
    ss_period_kind periods;
} ss_model;

typedef struct {
    ss_model model;
    size_t band_count; /* it covers the lowest bands */
    ss_frequency top;
    double parameters[SS_PARAMETERS];
    double chi_square;
    double h_error;
} ss_model_fit;

static inline bool ss_model_has(ss_model model, ss_parameter parameter)
{
    return parameter <= SS_H || (model.terms & SS_TERM(parameter)) != 0;
}

/* Beside the scale and H. */
size_t ss_model_term_count(ss_model model);

/* Weighted least squares over the lowest `band_count` bands, from a few starting points. False if
 * the bands are too few for the model, or the fit leaves too few of them to speak for H. */
bool ss_model_fit_bands(ss_model model, const ss_log_bands *bands, size_t band_count,
                        ss_model_fit *fit);

/* Fits the scale and H to other bands, up to `max_frequency`, and holds the nuisance terms. */
bool ss_model_refit(const ss_log_bands *bands, double max_frequency, ss_model_fit *fit);

/* Chi-square for each band, if a band's error were that of sampling and `allowance`, and not the
 * roughness that was measured. */
double ss_model_fine_misfit(const ss_model_fit *fit, const ss_log_bands *bands, double allowance);

/* The fitted spectrum at some frequency, in two parts. */
typedef struct {
    double stationary;
    double drift;
} ss_model_power;

ss_model_power ss_model_power_at(const ss_model_fit *fit, double cycles_per_bin);

/* Whether the fit's drift leaves enough octaves below `max_frequency` to show H. */
bool ss_model_shows_h(const ss_model_fit *fit, double max_frequency);

#endif
