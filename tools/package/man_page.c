#include "manual.h"

#include "cli/help.h"

/* `newline` is the request that stands for each line break in `text`. */
static void write_text(const char *text, const char *newline)
{
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '\n')
            printf("\n%s\\&", newline);
        else if (*text == '\\' || *text == '\'' || *text == '^' || *text == '~')
            printf("\\(%s", *text == '\\'   ? "rs"
                            : *text == '\'' ? "aq"
                            : *text == '^'  ? "ha"
                                            : "ti");
        else if (*text == '-')
            fputs("\\-", stdout);
        else if (*text == '|')
            fputs("|\\:", stdout);
        else
            putchar(*text);
    }
    putchar('\n');
}

static void write_options(const ss_option *group)
{
    for (const ss_option *option = group; option->name; option++) {
        puts(".TP\n.B");
        write_text(ss_option_synopsis(option).text, "");
        write_text(option->help, "");
    }
}

static const ss_option *const shared[] = {ss_input_options, ss_series_options, ss_output_options,
                                          ss_plot_options, ss_run_options};

static bool is_shared(const ss_option *group)
{
    for (size_t i = 0; i < SS_COUNT(shared); i++)
        if (group == shared[i])
            return true;
    return false;
}

static void write_command(const ss_command *command)
{
    printf(".SS selfsim %s [OPTIONS] %s\n", command->name, command->operands);
    write_text(command->description, ".PP\n");
    for (size_t i = 0; i < SS_MAX_GROUPS && command->options[i]; i++)
        if (!is_shared(command->options[i]))
            write_options(command->options[i]);
    if (command->figures) {
        puts(".PP\nFigures:");
        write_text(command->figures, "");
    }
    puts(".PP\n.EX");
    write_text(command->examples, "");
    puts(".EE");
}

void write_man_page(void)
{
    printf(".TH SELFSIM 1 \"\" \"selfsim %s\" \"User Commands\"\n.nh\n.ad l\n", SELFSIM_VERSION);
    puts(".SH NAME\nselfsim \\- " SS_TAGLINE);
    puts(".SH SYNOPSIS\n.B selfsim\nCOMMAND [OPTIONS] FILE...\n.SH DESCRIPTION");
    write_text(ss_conventions, ".PP\n");
    for (const ss_command *const *command = ss_commands; *command; command++) {
        printf(".TP 10\n.B %s\n", (*command)->name);
        write_text((*command)->summary, "");
    }
    puts(".SH SHARED OPTIONS\nA command's \\-\\-help tells which of these it takes.");
    for (size_t i = 0; i < SS_COUNT(shared); i++)
        write_options(shared[i]);
    puts(".SH COMMANDS");
    for (const ss_command *const *command = ss_commands; *command; command++)
        write_command(*command);
    puts(".SH ENVIRONMENT\n"
         ".TP\n.B TMPDIR\nwhere packets that do not fit in memory are kept, in a nameless file\n"
         ".TP\n.BR NO_COLOR \", \" COLUMNS\nturn colour off; set the width of text\n"
         ".TP\n.B XDG_CACHE_HOME\nwhere survey saves its rows by default\n"
         ".SH SEE ALSO\nThe manual and sample data in share/doc/selfsim.");
}
