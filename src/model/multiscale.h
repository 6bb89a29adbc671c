/* The multiscale predictor, after Ribeiro, Riedi, Crouse and Baraniuk (2000).
 *
 * The backlog that a packet finds is the largest A(t) - c t over all t, where A(t) is the bytes of
 * the t seconds before it and c the link's rate. Taking only windows that double in length, and
 * those as independent, P(Q > b) = 1 - the product over t of P(A(t) - c t <= b). The distributions
 * of A(t) are measured once, on a sample of the packets, and serve every rate and buffer. */
#ifndef SS_MODEL_MULTISCALE_H
#define SS_MODEL_MULTISCALE_H

#include "model/predict.h"

typedef struct ss_multiscale ss_multiscale;

/* For a trace of 2 or more `packets` over `duration_ns`, on links loaded to `least_load` or more.
 * Memory grows with the logarithm of the packets only. */
selfsim_status ss_multiscale_create(uint64_t packets, int64_t duration_ns, double least_load,
                                    ss_multiscale **multiscale, selfsim_error *error);

selfsim_sink ss_multiscale_sink(ss_multiscale *multiscale);

/* Call once, after the last packet. */
void ss_multiscale_finish(ss_multiscale *multiscale);

/* It has no numbers if the link is unstable, or a quarter of the trace is shorter than half a
 * service time. */
ss_prediction ss_predict_multiscale(const ss_multiscale *multiscale, const ss_loaded_link *link);

/* NULL is fine. */
void ss_multiscale_free(ss_multiscale *multiscale);

#endif
