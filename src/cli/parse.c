#include "cli/parse.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

/* The nearest of the names offered so far to a mistyped one. */
typedef struct {
    const char *typed;
    size_t length;
    const char *best;
    size_t distance;
} suggestion;

enum {
    LONGEST_NAME = 40
};

/* Levenshtein's distance, but the start of a name counts as one slip. */
static size_t distance(const char *typed, size_t length, const char *name)
{
    if (length >= 3 && strncmp(typed, name, length) == 0)
        return 1;
    size_t row[LONGEST_NAME + 1];
    for (size_t i = 0; i <= length; i++)
        row[i] = i;
    for (; *name; name++) {
        size_t diagonal = row[0]++;
        for (size_t i = 1; i <= length; i++) {
            const size_t changed = diagonal + (tolower((unsigned char)typed[i - 1]) != *name);
            const size_t moved = 1 + (row[i] < row[i - 1] ? row[i] : row[i - 1]);
            diagonal = row[i];
            row[i] = changed < moved ? changed : moved;
        }
    }
    return row[length];
}

static void offer(suggestion *nearest, const char *name)
{
    if (nearest->length > LONGEST_NAME)
        return;
    const size_t slips = distance(nearest->typed, nearest->length, name);
    if (slips <= 1 + nearest->length / 3 && (!nearest->best || slips < nearest->distance)) {
        nearest->best = name;
        nearest->distance = slips;
    }
}

selfsim_status ss_command_find(const char *name, const ss_command **command, selfsim_error *error)
{
    suggestion nearest = {.typed = name, .length = strlen(name)};
    for (const ss_command *const *each = ss_commands; *each; each++) {
        if (strcmp((*each)->name, name) == 0) {
            *command = *each;
            return SELFSIM_OK;
        }
        offer(&nearest, (*each)->name);
    }
    if (nearest.best)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "unknown command \"%s\"; did you mean %s?",
                       name, nearest.best);
    return SS_FAIL(
        error, SELFSIM_BAD_ARGUMENT,
        "unknown command \"%s\"; the command comes first, as in \"selfsim analyze FILE\"", name);
}

const ss_option *ss_command_option(const ss_command *command, size_t index)
{
    for (size_t group = 0; group < SS_MAX_GROUPS && command->options[group]; group++)
        for (const ss_option *option = command->options[group]; option->name; option++)
            if (index-- == 0)
                return option;
    return NULL;
}

static bool is_named(const char *name, const char *typed, size_t length)
{
    return name && strlen(name) == length && strncmp(name, typed, length) == 0;
}

static const ss_option *option_named(const ss_command *command, const char *typed, size_t length)
{
    const ss_option *option = NULL;
    for (size_t i = 0; (option = ss_command_option(command, i)); i++)
        if (is_named(option->name, typed, length) || is_named(option->alias, typed, length))
            break;
    return option;
}

static selfsim_status unknown_option(const ss_command *command, const char *word, const char *typed,
                                     size_t length, selfsim_error *error)
{
    const int shown = (int)(typed - word) + (int)length;
    for (const ss_command *const *other = ss_commands; *other; other++)
        if (option_named(*other, typed, length))
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "%s has no option %.*s, though %s has",
                           command->name, shown, word, (*other)->name);
    suggestion nearest = {.typed = typed, .length = length};
    const ss_option *option = NULL;
    for (size_t i = 0; (option = ss_command_option(command, i)); i++)
        offer(&nearest, option->name);
    if (nearest.best)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "unknown option %.*s; did you mean --%s?",
                       shown, word, nearest.best);
    return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "unknown option %.*s", shown, word);
}

/* Records `text`, which is split and changed in place. A single value replaces an earlier one. */
static selfsim_status add_values(ss_args *args, const ss_option *option, char *text,
                                 selfsim_error *error)
{
    if (option->kind == SS_CHOICE)
        for (char *at = text; *at; at++)
            *at = (char)tolower((unsigned char)*at);
    while (text) {
        const ss_given given = {option, strsep(&text, option->list ? "," : "")};
        const selfsim_status status = ss_given_check(&given, error);
        if (status != SELFSIM_OK) {
            ss_error_prefix(error, "--%s: ", option->name);
            return status;
        }
        size_t place = option->list ? args->given_count : 0;
        while (place < args->given_count && args->given[place].option != option)
            place++;
        args->given[place] = given;
        args->given_count += place == args->given_count;
    }
    return SELFSIM_OK;
}

/* Parses the option at argv[*at], and moves past its value. `spare` is room for a copy of that. */
static selfsim_status parse_option(const ss_command *command, ss_args *args, int *at, char **spare,
                                   selfsim_error *error)
{
    const char *word = args->argv[*at];
    const char *typed = word + (word[1] == '-' ? 2 : 1);
    const size_t length = strcspn(typed, "=");
    const ss_option *option = option_named(command, typed, length);
    if (!option)
        return unknown_option(command, word, typed, length, error);
    const char *value = typed[length] ? typed + length + 1 : NULL;
    if (option->kind == SS_FLAG) {
        if (value)
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--%s takes no value", option->name);
        value = "";
    } else if (!value) {
        if (*at + 1 == args->argc || strncmp(args->argv[*at + 1], "--", 2) == 0)
            return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--%s needs a value (%s)", option->name,
                           option->choices ? option->choices : option->value);
        value = args->argv[++*at];
    }
    char *copy = memcpy(*spare, value, strlen(value) + 1);
    *spare += strlen(value) + 1;
    return add_values(args, option, copy, error);
}

static selfsim_status check_operands(const ss_command *command, const ss_args *args,
                                     selfsim_error *error)
{
    if (args->operand_count == 0 && !ss_arg_given(args, "list"))
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "%s needs %s", command->name,
                       command->words ? command->words : command->operands);
    if (command->max_operands > 0 && args->operand_count > command->max_operands)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "%s takes %s, so \"%s\" is one too many",
                       command->name, command->operands, args->operands[command->max_operands]);
    return SELFSIM_OK;
}

selfsim_status ss_args_parse(const ss_command *command, int argc, char *const *argv, ss_args *args,
                             selfsim_error *error)
{
    size_t bytes = 1;
    size_t values = 1;
    for (int i = 0; i < argc; i++) {
        bytes += strlen(argv[i]) + 1;
        for (const char *at = argv[i]; at; at = strchr(at + (*at != '\0'), ','))
            values++;
    }
    *args = (ss_args){.argc = argc,
                      .argv = argv,
                      .operands = calloc(values, sizeof *args->operands),
                      .given = calloc(values + (size_t)argc, sizeof *args->given),
                      .storage = malloc(bytes)};
    if (!args->operands || !args->given || !args->storage)
        return SS_NO_MEMORY(error);
    char *spare = args->storage;
    bool options_ended = false;
    for (int at = 2; at < argc; at++) {
        if (options_ended || argv[at][0] != '-' || argv[at][1] == '\0')
            args->operands[args->operand_count++] = argv[at];
        else if (strcmp(argv[at], "--") == 0)
            options_ended = true;
        else
            SS_TRY(parse_option(command, args, &at, &spare, error));
    }
    SS_TRY(ss_arg_exclusive(args, "json", "csv", error));
    return check_operands(command, args, error);
}

void ss_args_free(ss_args *args)
{
    free(args->operands);
    free(args->given);
    free(args->storage);
    *args = (ss_args){0};
}
