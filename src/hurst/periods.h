/* The spectra of traffic made of periods with a heavy tail: sessions, and on/off sources. */
#ifndef SS_HURST_PERIODS_H
#define SS_HURST_PERIODS_H

#include <stddef.h>

#define SS_PERIOD_TERMS 12

/* A Pareto period has P(period > x) = (x / unit)^-alpha from x = unit on. Which of the two periods
 * of a source is called "on" makes no difference to its spectrum. */
typedef enum {
    SS_PARETO,          /* on and off, with one alpha */
    SS_LOMAX,           /* the same less one unit, so that periods start from 0 */
    SS_LIGHTER_OFF,     /* off periods are Pareto with an alpha near 2 */
    SS_EXPONENTIAL_OFF, /* off periods have no tail */
} ss_period_law;

typedef struct {
    ss_period_law law;
    /* The unit of off periods over that of on periods; for SS_EXPONENTIAL_OFF, the same of their
     * means. Sessions have no off periods, and leave it 0. */
    double off_ratio;
} ss_period_kind;

/* The series for the characteristic function of one Pareto law. */
typedef struct {
    double alpha;
    double unit; /* in bins */
    double even[SS_PERIOD_TERMS], odd[SS_PERIOD_TERMS];
    double real_lead, imaginary_lead; /* of its term in frequency^alpha */
} ss_pareto_series;

typedef struct {
    ss_period_kind kind;
    ss_pareto_series on, off;
} ss_periods;

/* `alpha` is strictly between 1 and 2, and `unit` is that of the on periods, in bins. */
ss_periods ss_periods_of(ss_period_kind kind, double alpha, double unit);

/* The spectrum times the squared frequency, up to a constant factor. The frequency is in radians a
 * bin, and comes with the logarithm of its value in cycles a bin. */
double ss_periods_at(const ss_periods *periods, double radians, double log_cycles);

#endif
