#include "cli/plots.h"

#include "report/figure/figures.h"
#include "report/figure/svg.h"
#include "report/figure/terminal.h"

#include <string.h>

/* Takes the first figure off a list such as "variance|rs". NULL at its end. */
static const ss_figure_kind *next_kind(const char **list)
{
    if (!*list || !**list)
        return NULL;
    const char *name = *list;
    const size_t length = strcspn(name, "|");
    *list += length + (name[length] == '|');
    return ss_figure_kind_named(name, length);
}

selfsim_status ss_plot_check(const ss_command *command, const ss_args *args, selfsim_error *error)
{
    const char *wanted = ss_arg_text(args, "figure");
    if (!wanted)
        return SELFSIM_OK;
    char offered[256] = "";
    const char *list = command->figures;
    for (const ss_figure_kind *kind = next_kind(&list); kind; kind = next_kind(&list)) {
        if (strcmp(kind->name, wanted) == 0)
            return SELFSIM_OK;
        const size_t used = strlen(offered);
        snprintf(offered + used, sizeof offered - used, "%s%s", used ? ", " : "", kind->name);
    }
    return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "--figure: %s has no figure \"%s\"; it has %s",
                   command->name, wanted, *offered ? offered : "none");
}

/* The caller frees the figure, after a failure too. */
static selfsim_status choose(const ss_command *command, const ss_job *job, ss_figure *figure,
                             selfsim_error *error)
{
    SS_TRY(ss_plot_check(command, job->args, error));
    const char *wanted = ss_arg_text(job->args, "figure");
    const char *list = wanted ? wanted : command->figures;
    const char *first = NULL;
    const char *lacking = NULL;
    for (const ss_figure_kind *kind = next_kind(&list); kind; kind = next_kind(&list)) {
        SS_TRY(ss_figure_build(kind, job->tree, figure, error));
        if (figure->panel_count > 0)
            return SELFSIM_OK;
        lacking = first ? lacking : figure->lacking;
        first = first ? first : kind->name;
        ss_figure_free(figure);
    }
    if (!first)
        return SS_FAIL(error, SELFSIM_BAD_ARGUMENT, "%s has no figure", command->name);
    return SS_FAIL(error, SELFSIM_NO_RESULT, "the figure \"%s\" has nothing to show: %s", first,
                   lacking);
}

selfsim_status ss_plot_write_svg(FILE *file, const ss_command *command, const ss_job *job,
                                 selfsim_error *error)
{
    ss_figure figure = {0};
    const selfsim_status status = choose(command, job, &figure, error);
    if (status == SELFSIM_OK)
        ss_svg_write(file, &figure, SS_SVG_FILE);
    ss_figure_free(&figure);
    return status;
}

selfsim_status ss_plot_write_csv(FILE *file, const ss_command *command, const ss_job *job,
                                 selfsim_error *error)
{
    ss_figure figure = {0};
    const selfsim_status status = choose(command, job, &figure, error);
    if (status == SELFSIM_OK)
        ss_figure_write_csv(file, &figure);
    ss_figure_free(&figure);
    return status;
}

void ss_plot_in_terminal(ss_text *out, const ss_command *command, const ss_job *job)
{
    ss_figure figure = {0};
    selfsim_error error = {0};
    if (choose(command, job, &figure, &error) == SELFSIM_OK) {
        ss_terminal_plot(out, &figure);
    } else if (ss_arg_given(job->args, "figure")) {
        ss_text_blank(out);
        ss_text_paragraph(out, "No plot: %s.", error.message);
    }
    ss_figure_free(&figure);
}
