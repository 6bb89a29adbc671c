/* From the distribution of the bytes that a packet finds in an unlimited queue to a prediction. */
#ifndef SS_MODEL_BACKLOG_H
#define SS_MODEL_BACKLOG_H

#include "model/predict.h"

typedef struct {
    double (*over)(const void *context, double bytes); /* P(Q > bytes) */
    const void *context;
    double grain_bytes; /* the first step of integrals, above 0; steps then grow with the backlog */
} ss_backlog;

/* The largest backlog that leaves room for one more packet of the mean size. */
double ss_backlog_room(const ss_loaded_link *link);

/* The mean backlog, given that it is at most `room_bytes`; all of that if it never is. */
double ss_mean_backlog(const ss_backlog *backlog, double room_bytes);

/* A finite buffer cuts the distribution off, as M/M/1/K does that of M/M/1, and what is cut off
 * stands in for the loss. Several servers count as one link with the sum of their rates. */
ss_prediction ss_predict_from_backlog(const ss_backlog *backlog, const ss_loaded_link *link);

#endif
