#include "cli/help.h"

#include <string.h>

enum {
    HELP_COLUMN = 28
};

const char ss_conventions[] =
    "A FILE is a capture, a text trace, a CSV export or a series, compressed or not; its format is "
    "recognised from its content. \"-\" is standard input, and several files are one trace.\n"
    "A number without a unit is seconds, bits per second for a link, or per second for a model's "
    "rates.\n"
    "Results go to standard output, and warnings to standard error. The exit status is 0 when "
    "done, "
    "1 for bad input or a failure, and 2 for bad usage.";

ss_synopsis ss_option_synopsis(const ss_option *option)
{
    const char *value = option->value ? option->value : option->choices;
    const bool is_short = option->alias && !option->alias[1];
    const bool needs_dots = option->list && value && !strstr(value, "...");
    ss_synopsis synopsis;
    snprintf(synopsis.text, sizeof synopsis.text, "%s%s%s--%s%s%s%s", is_short ? "-" : "",
             is_short ? option->alias : "", is_short ? ", " : "", option->name, value ? " " : "",
             value ? value : "", needs_dots ? ",..." : "");
    return synopsis;
}

static void write_paragraphs(ss_text *out, const char *text)
{
    while (*text) {
        const size_t length = strcspn(text, "\n");
        ss_text_blank(out);
        ss_text_paragraph(out, "%.*s", (int)length, text);
        text += length + strspn(text + length, "\n");
    }
}

static void write_entry(ss_text *out, size_t indent, const char *name, const char *help)
{
    const size_t column = (size_t)fprintf(out->file, "  %s", name);
    /* A name that fills its column pushes the help to the next line. */
    ss_text_wrap(out, column < indent ? column : column + 1, indent, help);
}

void ss_help_commands(FILE *file)
{
    ss_text out = ss_text_for(file);
    ss_text_heading(&out, "selfsim: " SS_TAGLINE);
    ss_text_heading(&out, "Usage: selfsim COMMAND [OPTIONS] FILE...");
    ss_text_heading(&out, "Commands");
    for (const ss_command *const *command = ss_commands; *command; command++)
        write_entry(&out, HELP_COLUMN / 2, (*command)->name, (*command)->summary);
    write_paragraphs(&out, ss_conventions);
    ss_text_heading(&out, "Examples");
    fputs("  selfsim analyze trace.pcap\n  selfsim replay --help\n  selfsim --version\n", file);
}

static const char *group_title(const ss_option *group)
{
    if (group == ss_input_options)
        return "Reading";
    if (group == ss_series_options)
        return "Binning";
    const bool general =
        group == ss_output_options || group == ss_plot_options || group == ss_run_options;
    return general ? "Output and running" : "Options";
}

void ss_help_command(FILE *file, const ss_command *command)
{
    ss_text out = ss_text_for(file);
    ss_text_heading(&out, "Usage: selfsim %s [OPTIONS] %s", command->name, command->operands);
    write_paragraphs(&out, command->description);
    const char *title = "";
    for (size_t i = 0; i < SS_MAX_GROUPS && command->options[i]; i++) {
        if (strcmp(title, group_title(command->options[i])) != 0) {
            title = group_title(command->options[i]);
            ss_text_heading(&out, "%s", title);
        }
        for (const ss_option *option = command->options[i]; option->name; option++)
            write_entry(&out, HELP_COLUMN, ss_option_synopsis(option).text, option->help);
    }
    if (command->figures) {
        ss_text_heading(&out, "Figures");
        ss_text_paragraph(&out, "%s", command->figures);
    }
    ss_text_heading(&out, "Examples");
    for (const char *line = command->examples; *line;) {
        const size_t length = strcspn(line, "\n");
        fprintf(file, "  %.*s\n", (int)length, line);
        line += length + strspn(line + length, "\n");
    }
}
