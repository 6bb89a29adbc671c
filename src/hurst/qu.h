/* Qu's (2011) test of true long memory against level shifts and smooth trends. */
#ifndef SS_HURST_QU_H
#define SS_HURST_QU_H

#include "series/periodogram.h"

/* True long memory is rejected above these, at 5 % and at 1 %. */
#define SS_QU_5_PERCENT 1.252
#define SS_QU_1_PERCENT 1.517

/* W over the lowest m ordinates, about their own local Whittle fit. Fails as that fit does. */
selfsim_status ss_qu_statistic(const ss_periodogram *periodogram, size_t m, double *w,
                               selfsim_error *error);

#endif
