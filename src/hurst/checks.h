/* The tests behind the verdict, and the verdict itself. Each fills its part of the headline. */
#ifndef SS_HURST_CHECKS_H
#define SS_HURST_CHECKS_H

#include "hurst/background.h"
#include "hurst/headline.h"

/* Fits the best model to equal parts of the repaired series x. Sets the inflation too. */
selfsim_status ss_check_segments(const double *x, size_t n, ss_taper taper, ss_headline *headline,
                                 selfsim_error *error);

/* Needs the inflation and the estimate. */
void ss_check_levels(const ss_candidates *candidates, ss_headline *headline);

selfsim_status ss_check_qu(const ss_background *background, ss_headline *headline,
                           selfsim_error *error);

/* Tests the range, and sets the ground and the verdict. */
void ss_reach_verdict(ss_headline *headline);

#endif
