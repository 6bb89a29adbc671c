#include "hurst/periods.h"

#include <complex.h>
#include <math.h>
#include <stdbool.h>

/* Up to this many radians a unit, a characteristic function comes from its series, and beyond from
 * a continued fraction. Both are good to about 1e-5 there. */
#define SERIES_REACH 5.0
#define FRACTION_DEPTH 7

/* A least period puts ripples in the spectrum. They are faded out up to this many radians, where a
 * band of a quarter of an octave holds a whole ripple and averages it away. */
#define RIPPLE_END 36.0

/* As light as a tail gets while the series stays clear of its pole at 2. */
#define LIGHT_ALPHA 1.96

/* Let phi(u) be the characteristic function of a Pareto period that is at least 1. Then 1 - phi is
 * Gamma(1 - alpha) (-iu)^alpha + alpha times the sum over k >= 1 of (iu)^k / (k! (k - alpha)). */
static ss_pareto_series series_of(double alpha, double unit)
{
    const double lead = tgamma(1 - alpha) * pow(2 * M_PI * unit, alpha);
    ss_pareto_series series = {.alpha = alpha,
                               .unit = unit,
                               .real_lead = lead * cos(M_PI_2 * alpha),
                               .imaginary_lead = -lead * sin(M_PI_2 * alpha)};
    double factor = alpha;
    for (size_t i = 0; i < SS_PERIOD_TERMS; i++) {
        const double k = 2 * (double)i + 1;
        factor /= k;
        series.odd[i] = factor / (k - alpha);
        factor /= -(k + 1);
        series.even[i] = factor / (k + 1 - alpha);
    }
    return series;
}

ss_periods ss_periods_of(ss_period_kind kind, double alpha, double unit)
{
    ss_periods periods = {.kind = kind, .on = series_of(alpha, unit)};
    if (kind.off_ratio > 0 && kind.law != SS_EXPONENTIAL_OFF)
        periods.off =
            series_of(kind.law == SS_LIGHTER_OFF ? LIGHT_ALPHA : alpha, kind.off_ratio * unit);
    return periods;
}

static double complex divide(double complex above, double complex below)
{
    return above * conj(below) / (creal(below) * creal(below) + cimag(below) * cimag(below));
}

static double complex near_complement(const ss_pareto_series *series, double u, double log_cycles)
{
    double even = 0, odd = 0;
    for (size_t i = SS_PERIOD_TERMS; i-- > 0;) {
        even = even * (u * u) + series->even[i];
        odd = odd * (u * u) + series->odd[i];
    }
    const double power = exp(series->alpha * log_cycles);
    return series->real_lead * power + u * u * even +
           (series->imaginary_lead * power + u * odd) * I;
}

/* A Lomax period has phi(u) = alpha e^z E_p(z), with z = -iu and p = alpha + 1. For the exponential
 * integral, e^z E_p(z) = 1 / (z + p - p / (z + p + 2 - 2 (p + 1) / (z + p + 4 - ...))). */
static double complex far_lomax(double alpha, double u)
{
    double complex above = 0, below = 1;
    for (size_t i = FRACTION_DEPTH; i-- > 0;) {
        const double k = (double)i;
        const double complex next = (alpha + 1 + 2 * k - u * I) * below - above;
        above = (i > 0 ? k * (alpha + k) : alpha) * below;
        below = next;
    }
    return divide(above, below);
}

/* 1 - phi of one period. */
static double complex complement(const ss_pareto_series *series, bool lomax, double radians,
                                 double log_cycles)
{
    const double u = radians * series->unit;
    if (u <= SERIES_REACH) {
        const double complex pareto = near_complement(series, u, log_cycles);
        if (!lomax)
            return pareto;
        /* 1 - phi e^-iu, in a form that keeps its digits near u = 0. */
        const double sine = sin(u / 2), cosine = cos(u / 2);
        return pareto + (1 - pareto) * (2 * sine * (sine + cosine * I));
    }
    if (lomax)
        return 1 - far_lomax(series->alpha, u);
    if (u >= RIPPLE_END)
        return 1;
    const double way = (u - SERIES_REACH) / (RIPPLE_END - SERIES_REACH);
    const double left = (1 - way * way) * (1 - way * way);
    return 1 - left * (cos(u) + sin(u) * I) * far_lomax(series->alpha, u);
}

/* An exponential period has phi = 1 / (1 - i w mean). */
static double complex exponential_complement(const ss_periods *periods, double radians)
{
    const double mean_on = periods->on.unit * periods->on.alpha / (periods->on.alpha - 1);
    const double phase = radians * periods->kind.off_ratio * mean_on;
    return divide(-phase * I, 1 - phase * I);
}

/* Sessions give Re(1 - phi), and an alternating renewal process gives
 * Re((1 - phi_on) (1 - phi_off) / (1 - phi_on phi_off)). */
double ss_periods_at(const ss_periods *periods, double radians, double log_cycles)
{
    const bool lomax = periods->kind.law == SS_LOMAX;
    const double complex on = complement(&periods->on, lomax, radians, log_cycles);
    if (periods->kind.off_ratio == 0)
        return creal(on);
    const double complex off = periods->kind.law == SS_EXPONENTIAL_OFF
                                   ? exponential_complement(periods, radians)
                                   : complement(&periods->off, lomax, radians, log_cycles);
    return creal(divide(on * off, on + off - on * off));
}
