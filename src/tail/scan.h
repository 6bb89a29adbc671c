/* The Kolmogorov-Smirnov distance of a tail from its fit, and the xmin that makes it least. */
#ifndef SS_TAIL_SCAN_H
#define SS_TAIL_SCAN_H

#include "tail/pareto.h"

/* For a continuous law, the largest difference between P(X >= x) and rank / n_tail over the tail's
 * values, as Clauset, Shalizi and Newman compute it. For a discrete law, the largest difference
 * between the two distribution functions. A group is compared at its least value only. */
double ss_pareto_distance(const ss_tail_sample *sample, const ss_pareto *law);

/* The fit with the least distance among all that ss_pareto_can_fit allows; of equals, the one with
 * the lowest xmin. Returns false, and writes nothing, if there is none. About O(points) time. */
bool ss_pareto_scan(const ss_tail_sample *sample, double step, ss_pareto *best, double *distance);

#endif
