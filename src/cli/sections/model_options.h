/* The options of the command "model", and the station that they describe. */
#ifndef SS_CLI_SECTIONS_MODEL_OPTIONS_H
#define SS_CLI_SECTIONS_MODEL_OPTIONS_H

#include "cli/options.h"
#include "model/inverse.h"

extern const ss_option ss_station_options[];
extern const ss_option ss_question_options[];

/* The station of the operand and the options. The lists of a general chain are kept in `*rates`,
 * which the caller frees, after a failure too. */
selfsim_status ss_station_from_args(const ss_args *args, ss_station *station, double **rates,
                                    selfsim_error *error);

/* The target of --find, which has no bounds if that was not given. */
selfsim_status ss_target_from_args(const ss_args *args, ss_station_target *target,
                                   selfsim_error *error);

/* The value at `index` of an option that is a time, in seconds. */
selfsim_status ss_model_seconds(const ss_args *args, const char *name, size_t index,
                                double *seconds, selfsim_error *error);

/* The value at `index` of --percentile, from 0 to 100. */
selfsim_status ss_model_percentile(const ss_args *args, size_t index, double *percent,
                                   selfsim_error *error);

#endif
