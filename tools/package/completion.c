#include "manual.h"

#include "cli/parse.h"

#include <string.h>

/* Writes "a|b" as "a b". */
static void write_words(const char *choices)
{
    for (; choices && *choices; choices++)
        putchar(*choices == '|' ? ' ' : *choices);
}

static const char *choices_of(const ss_command *command, const ss_option *option)
{
    return strcmp(option->name, "figure") == 0 ? command->figures : option->choices;
}

static bool takes_file(const ss_option *option)
{
    return option->kind == SS_PATH || option->kind == SS_OUTPUT;
}

static void write_bash_command(const ss_command *command)
{
    printf("    %s)\n        case $previous in\n", command->name);
    const ss_option *option = NULL;
    for (size_t i = 0; (option = ss_command_option(command, i)); i++) {
        if (option->kind == SS_FLAG)
            continue;
        printf("        --%s", option->name);
        if (option->alias)
            printf(" | %s%s", option->alias[1] ? "--" : "-", option->alias);
        if (takes_file(option)) {
            puts(") return ;;");
            continue;
        }
        fputs(") _selfsim_offer '", stdout);
        write_words(choices_of(command, option));
        puts("'; return ;;");
    }
    fputs("        esac\n        if [[ $current == -* ]]; then\n            _selfsim_offer '--help",
          stdout);
    for (size_t i = 0; (option = ss_command_option(command, i)); i++)
        printf(" --%s", option->name);
    puts("'");
    if (command->words) {
        fputs("        else\n            _selfsim_offer '", stdout);
        write_words(command->words);
        puts("'");
    }
    puts("        fi\n        ;;");
}

void write_bash_completion(void)
{
    fputs("_selfsim_offer() {\n"
          "    compopt +o default 2>/dev/null\n"
          "    mapfile -t COMPREPLY < <(compgen -W \"$1\" -- \"$current\")\n"
          "}\n\n"
          "_selfsim() {\n"
          "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}\n"
          "    COMPREPLY=()\n"
          "    if ((COMP_CWORD == 1)); then\n"
          "        _selfsim_offer '--help --version",
          stdout);
    for (const ss_command *const *command = ss_commands; *command; command++)
        printf(" %s", (*command)->name);
    puts("'\n        return\n    fi\n    case ${COMP_WORDS[1]} in");
    for (const ss_command *const *command = ss_commands; *command; command++)
        write_bash_command(*command);
    puts("    esac\n}\n\ncomplete -o default -F _selfsim selfsim");
}

/* For the inside of a single-quoted specification of _arguments. */
static void write_zsh_text(const char *text)
{
    for (; *text; text++) {
        if (strchr("[]:\\", *text))
            putchar('\\');
        if (*text == '\'')
            fputs("'\\''", stdout);
        else
            putchar(*text);
    }
}

static void write_zsh_option(const ss_command *command, const ss_option *option)
{
    printf("        '%s--%s%s[", option->list ? "*" : "", option->name,
           option->kind == SS_FLAG ? "" : "=");
    write_zsh_text(option->help);
    putchar(']');
    if (option->kind != SS_FLAG) {
        putchar(':');
        write_zsh_text(option->value ? option->value : option->name);
        if (choices_of(command, option)) {
            fputs(":(", stdout);
            write_words(choices_of(command, option));
            putchar(')');
        } else {
            fputs(takes_file(option) ? ":_files" : ": ", stdout);
        }
    }
    puts("' \\");
}

void write_zsh_completion(void)
{
    puts("#compdef selfsim\n\nif ((CURRENT == 2)); then\n    _values command \\");
    for (const ss_command *const *command = ss_commands; *command; command++) {
        printf("        '%s[", (*command)->name);
        write_zsh_text((*command)->summary);
        puts(command[1] ? "]' \\" : "]'");
    }
    puts("    return\nfi\nshift words\n((CURRENT--))\ncase $words[1] in");
    for (const ss_command *const *command = ss_commands; *command; command++) {
        printf("%s)\n    _arguments -S '--help[show help]' \\\n", (*command)->name);
        const ss_option *option = NULL;
        for (size_t i = 0; (option = ss_command_option(*command, i)); i++)
            write_zsh_option(*command, option);
        if ((*command)->words) {
            fputs("        '1:kind:(", stdout);
            write_words((*command)->words);
            puts(")'\n    ;;");
        } else {
            puts("        '*:file:_files'\n    ;;");
        }
    }
    puts("esac");
}
