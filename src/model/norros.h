/* Norros's (1994) queue with fractional Brownian input. If the bytes in t seconds have mean m t and
 * variance v t^2H, then on a link of c bytes a second
 *
 *     P(Q > b) = exp(-(c - m)^2H b^(2 - 2H) / (2 v H^2H (1 - H)^(2 - 2H))),
 *
 * and a backlog b is most likely built in the time b H / ((1 - H)(c - m)). Real traffic follows one
 * power law only roughly, so v is fitted at that time. */
#ifndef SS_MODEL_NORROS_H
#define SS_MODEL_NORROS_H

#include "model/predict.h"

#define SS_NORROS_OCTAVES 40

typedef struct {
    double h;
    double bin_s;
    size_t octave_count;
    double log_variance[SS_NORROS_OCTAVES]; /* of the bytes in 1, 2, 4... bins */
} ss_norros;

/* From the bytes in each of `count` bins, and their H. O(count) time and memory. Fails with
 * SELFSIM_NO_RESULT unless H is between 0 and 1, and SELFSIM_TOO_SHORT or SELFSIM_CONSTANT. */
selfsim_status ss_norros_fit(const double *bytes, size_t count, double bin_s, double h,
                             ss_norros *norros, selfsim_error *error);

/* The wait and the tail take v at the time scale of the mean backlog; the loss, of the buffer. */
ss_prediction ss_predict_norros(const ss_norros *norros, const ss_loaded_link *link);

#endif
