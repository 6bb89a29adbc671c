/* Reading the values of a parsed command line. */
#include "cli/options.h"

#include "core/show.h"
#include "core/units.h"

#include <string.h>
#include <strings.h>

static const ss_given *find(const ss_args *args, const char *name, size_t index)
{
    for (size_t i = 0; i < args->given_count; i++)
        if (strcmp(args->given[i].option->name, name) == 0 && index-- == 0)
            return &args->given[i];
    return NULL;
}

static int32_t find_choice(const char *choices, const char *text)
{
    for (int32_t index = 0; *choices; index++) {
        const size_t length = strcspn(choices, "|");
        if (strlen(text) == length && strncasecmp(choices, text, length) == 0)
            return index;
        choices += length + (choices[length] == '|');
    }
    return -1;
}

static selfsim_status read_number(const ss_given *given, double *value, selfsim_error *error)
{
    uint64_t whole = 0;
    int64_t duration_ns = 0;
    switch (given->option->kind) {
    case SS_WHOLE:
        SS_TRY(ss_parse_count(given->text, &whole, error));
        *value = (double)whole;
        return SELFSIM_OK;
    case SS_DURATION:
        SS_TRY(ss_parse_duration(given->text, &duration_ns, error));
        return ss_parse_seconds(given->text, value, error);
    case SS_RATE:
        return ss_parse_rate(given->text, value, error);
    default:
        return ss_parse_number(given->text, value, error);
    }
}

selfsim_status ss_given_check(const ss_given *given, selfsim_error *error)
{
    const ss_option *option = given->option;
    if (option->kind == SS_FLAG)
        return SELFSIM_OK;
    if (!*given->text)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "the value is empty");
    if (option->kind == SS_TEXT || option->kind == SS_PATH || option->kind == SS_OUTPUT)
        return SELFSIM_OK;
    if (option->kind == SS_CHOICE)
        return find_choice(option->choices, given->text) >= 0
                   ? SELFSIM_OK
                   : SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "\"%s\" is not one of %s", given->text,
                             option->choices);
    double value = 0;
    SS_TRY(read_number(given, &value, error));
    if (option->positive && !(value > 0))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "\"%s\" must be above 0", given->text);
    if (option->max > 0 && (value < 0 || value > option->max))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "\"%s\" must be %s %s", given->text,
                       option->positive ? "at most" : "from 0 to", ss_show_exact(option->max).text);
    return SELFSIM_OK;
}

size_t ss_arg_count(const ss_args *args, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < args->given_count; i++)
        count += strcmp(args->given[i].option->name, name) == 0;
    return count;
}

const char *ss_arg_at(const ss_args *args, const char *name, size_t index)
{
    const ss_given *given = find(args, name, index);
    return given ? given->text : NULL;
}

double ss_arg_number_at(const ss_args *args, const char *name, size_t index)
{
    const ss_given *given = find(args, name, index);
    double value = 0;
    if (given)
        read_number(given, &value, NULL);
    return value;
}

int32_t ss_arg_choice_at(const ss_args *args, const char *name, size_t index)
{
    const ss_given *given = find(args, name, index);
    return given ? find_choice(given->option->choices, given->text) : -1;
}

bool ss_arg_given(const ss_args *args, const char *name)
{
    return find(args, name, 0) != NULL;
}

const char *ss_arg_text(const ss_args *args, const char *name)
{
    return ss_arg_at(args, name, 0);
}

double ss_arg_number(const ss_args *args, const char *name, double fallback)
{
    return ss_arg_given(args, name) ? ss_arg_number_at(args, name, 0) : fallback;
}

uint64_t ss_arg_whole(const ss_args *args, const char *name, uint64_t fallback)
{
    const char *text = ss_arg_text(args, name);
    if (text)
        ss_parse_count(text, &fallback, NULL);
    return fallback;
}

int64_t ss_arg_duration_ns(const ss_args *args, const char *name, int64_t fallback)
{
    const char *text = ss_arg_text(args, name);
    if (text)
        ss_parse_duration(text, &fallback, NULL);
    return fallback;
}

int32_t ss_arg_choice(const ss_args *args, const char *name, int32_t fallback)
{
    return ss_arg_given(args, name) ? ss_arg_choice_at(args, name, 0) : fallback;
}

selfsim_status ss_arg_exclusive(const ss_args *args, const char *one, const char *other,
                                selfsim_error *error)
{
    if (ss_arg_given(args, one) && ss_arg_given(args, other))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "give --%s or --%s, not both", one, other);
    return SELFSIM_OK;
}
