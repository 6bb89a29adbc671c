/* Options: how one is declared, and how a command reads what was given. Each is declared once, in
 * a group; parsing, --help, the man page and shell completion all come from those rows. */
#ifndef SS_CLI_OPTIONS_H
#define SS_CLI_OPTIONS_H

#include "core/error.h"

/* Values are checked against their kind before a command runs. */
typedef enum {
    SS_FLAG,
    SS_TEXT,     /* the command checks it */
    SS_PATH,     /* a file to read */
    SS_OUTPUT,   /* a file to write, which may not be an input */
    SS_NUMBER,   /* ss_parse_number */
    SS_WHOLE,    /* ss_parse_count */
    SS_DURATION, /* ss_parse_duration */
    SS_RATE,     /* ss_parse_rate */
    SS_CHOICE    /* one of `choices`, in any letter case */
} ss_value_kind;

typedef struct {
    const char *name;    /* without the dashes; NULL ends a group */
    const char *alias;   /* another spelling, or one letter for a short option */
    const char *value;   /* the placeholder in help, such as "TIME"; a choice shows its choices */
    const char *choices; /* "packets|bytes" */
    double max;          /* a number must be from 0 to this, unless this is 0 */
    const char *help;    /* a phrase without a full stop, with the default in brackets */
    ss_value_kind kind;
    bool list;     /* takes values separated by commas; repeating the option adds to them */
    bool positive; /* a number must be above 0 */
} ss_option;

/* The groups that many commands share. */
extern const ss_option ss_input_options[];  /* --input, --from, --filter, ... */
extern const ss_option ss_series_options[]; /* --bin, --metric */
extern const ss_option ss_output_options[]; /* --json, --csv, --output, --strict */
extern const ss_option ss_plot_options[];   /* --plot, --figure */
extern const ss_option ss_run_options[];    /* --threads, --seed */

typedef struct {
    const ss_option *option;
    const char *text;
} ss_given;

/* Whether a value suits its option's kind and bounds. */
selfsim_status ss_given_check(const ss_given *given, selfsim_error *error);

/* A parsed command line. */
typedef struct {
    int argc; /* the whole line, as it came */
    char *const *argv;
    const char **operands;
    size_t operand_count;
    ss_given *given; /* a list has an entry for each of its values */
    size_t given_count;
    char *storage;
} ss_args;

/* How many values the option has: 0 if it was not given, or is not one of this command's. */
size_t ss_arg_count(const ss_args *args, const char *name);

/* The value at `index` as it was typed (a choice in lower case), or NULL past the last. */
const char *ss_arg_at(const ss_args *args, const char *name, size_t index);

/* The value at `index` of a number, whole number, rate or duration (in seconds). */
double ss_arg_number_at(const ss_args *args, const char *name, size_t index);

/* The place among the choices, from 0, of the value at `index`. */
int32_t ss_arg_choice_at(const ss_args *args, const char *name, size_t index);

/* An option's only value, or the fallback. */
bool ss_arg_given(const ss_args *args, const char *name);
const char *ss_arg_text(const ss_args *args, const char *name); /* NULL if not given */
double ss_arg_number(const ss_args *args, const char *name, double fallback);
uint64_t ss_arg_whole(const ss_args *args, const char *name, uint64_t fallback);
int64_t ss_arg_duration_ns(const ss_args *args, const char *name, int64_t fallback);
int32_t ss_arg_choice(const ss_args *args, const char *name, int32_t fallback);

/* Fails with SELFSIM_BAD_ARGUMENT if both options were given. */
selfsim_status ss_arg_exclusive(const ss_args *args, const char *one, const char *other,
                                selfsim_error *error);

#endif
