/* The table of commands, in the order of --help. */
#include "cli/command.h"

extern const ss_command ss_command_analyze;
extern const ss_command ss_command_survey;
extern const ss_command ss_command_info;
extern const ss_command ss_command_series;
extern const ss_command ss_command_variance;
extern const ss_command ss_command_rs;
extern const ss_command ss_command_acf;
extern const ss_command ss_command_spectrum;
extern const ss_command ss_command_hurst;
extern const ss_command ss_command_tail;
extern const ss_command ss_command_replay;
extern const ss_command ss_command_size;
extern const ss_command ss_command_model;
extern const ss_command ss_command_network;
extern const ss_command ss_command_generate;

const ss_command *const ss_commands[] = {
    &ss_command_analyze, &ss_command_info,     &ss_command_series,   &ss_command_variance,
    &ss_command_rs,      &ss_command_acf,      &ss_command_spectrum, &ss_command_hurst,
    &ss_command_tail,    &ss_command_replay,   &ss_command_size,     &ss_command_model,
    &ss_command_network, &ss_command_generate, &ss_command_survey,   NULL,
};
