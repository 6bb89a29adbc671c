/* Where to start the fit of a model with periods. Ripples give its chi-square several minima in the
 * unit of the periods, and a descent finds only the nearest. */
#ifndef SS_HURST_SHOULDER_H
#define SS_HURST_SHOULDER_H

#include "hurst/model.h"

#define SS_STARTS 2

/* Tries starts[0] with SS_SHORTEST from `least` to `most`, and fills `starts` with the best minima,
 * each with a guess of the white noise. Returns how many are worth a descent. */
size_t ss_place_shoulder(const ss_log_bands *bands, double least, double most,
                         ss_model_fit starts[SS_STARTS]);

#endif
