#include "cli/render.h"

#include "cli/output.h"
#include "cli/plots.h"
#include "cli/run.h"
#include "report/json.h"

#include <string.h>

typedef selfsim_status (*writer)(FILE *file, const ss_command *command, const ss_job *job,
                                 selfsim_error *error);

selfsim_status ss_render_check(const ss_command *command, const ss_args *args, selfsim_error *error)
{
    SS_TRY(ss_plot_check(command, args, error));
    return ss_output_check(args, error);
}

bool ss_render_draws(const ss_command *command, const ss_args *args)
{
    const bool prints_text =
        !ss_arg_given(args, "json") && !ss_arg_given(args, "csv") && !ss_arg_given(args, "output");
    return ss_arg_given(args, "plot") || ss_arg_given(args, "figure") ||
           ss_arg_given(args, "html") ||
           (command->plots_in_terminal && prints_text && ss_text_for(stdout).terminal);
}

static selfsim_status write_result(FILE *file, const ss_command *command, const ss_job *job,
                                   selfsim_error *error)
{
    const bool figure = ss_arg_given(job->args, "figure");
    if (ss_arg_given(job->args, "json")) {
        ss_json_write(file, job->tree, SS_JSON_INDENTED);
        fputc('\n', file);
    } else if (ss_arg_given(job->args, "csv")) {
        if (figure)
            return ss_plot_write_csv(file, command, job, error);
        command->csv(file, job->tree);
    } else {
        ss_text out = ss_text_for(file);
        command->text(&out, job->tree);
        if (figure ? !ss_arg_given(job->args, "plot") : command->plots_in_terminal && out.terminal)
            ss_plot_in_terminal(&out, command, job);
    }
    return SELFSIM_OK;
}

static selfsim_status write_page(FILE *file, const ss_command *command, const ss_job *job,
                                 selfsim_error *error)
{
    return command->html(file, job->tree, error);
}

/* The command line, quoted so that a shell reads it back as it was. */
static void put_command_line(const ss_job *job)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
                                "_-+=.,/:%@";
    ss_put_text(job->tree, "command_line", "selfsim");
    for (int i = 1; i < job->args->argc; i++) {
        const char *word = job->args->argv[i];
        const char *quote = *word && !word[strspn(word, plain)] ? "" : "'";
        const char *before = " ";
        do {
            const size_t length = strcspn(word, "'");
            ss_put_format(job->tree, "command_line", "%s%s%s%.*s%s",
                          ss_get_text(job->tree, "command_line"), before, quote, (int)length, word,
                          quote);
            before = "\\'";
            word += length;
        } while (*word++);
    }
}

static selfsim_status write_output(ss_output *output, const char *path, writer write,
                                   const ss_command *command, const ss_job *job,
                                   selfsim_error *error)
{
    if (ss_tree_memory_failed())
        return SS_NO_MEMORY(error);
    SS_TRY(ss_output_open(output, path, error));
    SS_TRY(write(output->file, command, job, error));
    if (ss_tree_memory_failed())
        return SS_NO_MEMORY(error);
    return ss_output_flush(output, error);
}

selfsim_status ss_render(const ss_command *command, ss_job *job, selfsim_error *error)
{
    static const struct {
        const char *option;
        writer write;
    } kinds[] = {{"plot", ss_plot_write_svg}, {"html", write_page}, {"output", write_result}};
    if (ss_arg_given(job->args, "html"))
        put_command_line(job);
    ss_output outputs[SS_COUNT(kinds)] = {0};
    bool print = command->writes_data == ss_arg_given(job->args, "output");
    selfsim_status status = SELFSIM_OK;
    for (size_t i = 0; i < SS_COUNT(kinds) && status == SELFSIM_OK; i++) {
        const char *path = ss_arg_text(job->args, kinds[i].option);
        if (path && !command->writes_data)
            status = write_output(&outputs[i], path, kinds[i].write, command, job, error);
        if (path && ss_output_is_stdout(path))
            print = false;
    }
    for (size_t i = 0; i < SS_COUNT(kinds); i++) {
        if (status == SELFSIM_OK)
            status = ss_output_commit(&outputs[i], error);
        ss_output_close(&outputs[i]);
    }
    if (status == SELFSIM_OK && print)
        status = write_output(&outputs[0], NULL, write_result, command, job, error);
    return status;
}
