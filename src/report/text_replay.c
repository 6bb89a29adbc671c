#include "report/text_replay.h"

#include "report/text_trace.h"

#include <math.h>
#include <string.h>

/* The models of an unlimited buffer, and those that give a loss or something in its place. */
static const char *const wait_models[] = {"mm1", "md1", "mg1", "kingman", "norros", "multiscale"};
static const char *const overflow_models[] = {"mm1", "norros", "multiscale"};

#define EACH_ROW(rows, row) for (size_t at_ = 0; ((row) = json_array_get(rows, at_)) != NULL; at_++)

static bool is_unlimited(const json_t *row)
{
    return isnan(ss_get_number(row, "buffer_packets")) && isnan(ss_get_number(row, "buffer_bytes"));
}

static size_t count_unlimited(const json_t *rows)
{
    const json_t *row = NULL;
    size_t count = 0;
    EACH_ROW(rows, row)
    count += is_unlimited(row);
    return count;
}

/* What the models stand beside: in a tandem, the first link. */
static const json_t *station_of(const json_t *row)
{
    return ss_get(row, "hops") ? ss_get(row, "hops.0") : row;
}

static const json_t *model_of(const json_t *row, const char *name)
{
    return ss_get(ss_get(station_of(row), "models"), name);
}

static void cell(ss_grid *grid, ss_shown (*show)(double), const json_t *node, const char *path)
{
    ss_grid_cell(grid, "%s", show(ss_get_number(node, path)).text);
}

static ss_shown show_three(double value)
{
    return ss_show_number(value, 3);
}

static ss_shown show_factor(double factor)
{
    ss_shown shown = ss_show_number(factor, factor >= 100 && factor < 1000 ? 3 : 2);
    if (isfinite(factor))
        memcpy(shown.text + strlen(shown.text), "x", 2);
    return shown;
}

/* 10 to the `exponent`, which may be beyond a double. */
static ss_shown show_power(ss_shown (*show)(double), double exponent)
{
    if (!(fabs(exponent) > 300) || isinf(exponent))
        return show(pow(10, exponent));
    ss_shown shown;
    snprintf(shown.text, sizeof shown.text, "1e%+.0f", exponent);
    return shown;
}

static void model_loss_cell(ss_grid *grid, const json_t *model)
{
    const double exponent = ss_get_number(model, "loss_log10");
    if (isnan(exponent))
        cell(grid, ss_show_share, model, "loss");
    else
        ss_grid_cell(grid, "%s", show_power(ss_show_share, exponent).text);
}

/* What a label says after a comma is too long for a column. */
static void label_cell(ss_grid *grid, const json_t *rows, const char *name, const char *mark)
{
    const char *label = ss_get_text(model_of(json_array_get(rows, 0), name), "label");
    ss_grid_cell(grid, "%.*s%s", (int)strcspn(label, ","), label, mark);
}

static void key_cells(ss_grid *grid, const json_t *row)
{
    cell(grid, show_three, row, "utilization");
    ss_grid_cell(grid, "%s", ss_get_text(row, "buffer"));
}

static void delay_cells(ss_grid *grid, const json_t *node)
{
    static const char *const times[] = {"mean_wait_s", "mean_delay_s", "sd_delay_s", "p99_delay_s",
                                        "max_delay_s"};
    cell(grid, ss_show_count, node, "dropped");
    cell(grid, ss_show_share, node, "loss");
    for (size_t i = 0; i < SS_COUNT(times); i++)
        cell(grid, ss_show_seconds, node, times[i]);
}

#define DELAY_HEADER "dropped|loss|mean wait|mean delay|sd|99 %|longest"

static void write_title(ss_text *out, const json_t *first)
{
    const double servers = ss_get_number(first, "servers");
    const double links = ss_get_number(first, "links");
    char of_servers[40] = "";
    char in_tandem[40] = "";
    if (servers > 1)
        snprintf(of_servers, sizeof of_servers, ", %.0f servers of the rate shown", servers);
    if (links > 1)
        snprintf(in_tandem, sizeof in_tandem, ", %.0f links in tandem", links);
    ss_text_heading(out, "Replay of the %strace (%s%s%s)",
                    ss_get(first, "shuffle") ? "shuffled " : "", ss_get_text(first, "discipline"),
                    of_servers, in_tandem);
}

static void write_delays(ss_text *out, const json_t *rows)
{
    const json_t *row = NULL;
    ss_grid grid = {.align = "rrrrrrrrrr"};
    write_title(out, json_array_get(rows, 0));
    ss_grid_cells(&grid, "load|buffer|link|" DELAY_HEADER);
    EACH_ROW(rows, row)
    {
        key_cells(&grid, row);
        cell(&grid, ss_show_rate, row, "bits_per_s");
        delay_cells(&grid, row);
    }
    ss_grid_write(&grid, out);
    ss_text_paragraph(out, "Load is utilisation. Delay is wait plus sending; sd, 99 %% and longest "
                           "are of the delay.");
}

static void write_lengths(ss_text *out, const json_t *rows)
{
    const json_t *row = NULL;
    ss_grid grid = {.align = "rrrrrrrr"};
    ss_text_heading(out, "Queue length, with what is being sent");
    ss_grid_cells(&grid, "load|buffer|mean packets|most packets|most unsent|had to wait|link busy|"
                         "bytes lost");
    EACH_ROW(rows, row)
    {
        key_cells(&grid, row);
        cell(&grid, show_three, row, "mean_in_system");
        cell(&grid, ss_show_count, row, "max_in_system");
        cell(&grid, ss_show_bytes, row, "max_backlog_bytes");
        cell(&grid, ss_show_share, row, "p_wait");
        cell(&grid, ss_show_share, row, "busy_share");
        cell(&grid, ss_show_share, row, "byte_loss");
    }
    ss_grid_write(&grid, out);
}

static void write_hops(ss_text *out, const json_t *rows)
{
    const json_t *row = NULL;
    ss_grid grid = {.align = "rrrrrrrrrr"};
    ss_text_heading(out, "Each link; the models below are for the first");
    ss_grid_cells(&grid,
                  "load|buffer|link|rate|dropped|loss|mean wait|mean delay|most packets|busy");
    EACH_ROW(rows, row)
    {
        for (size_t i = 0; i < json_array_size(ss_get(row, "hops")); i++) {
            const json_t *hop = json_array_get(ss_get(row, "hops"), i);
            key_cells(&grid, row);
            ss_grid_cell(&grid, "%zu", i + 1);
            cell(&grid, ss_show_rate, hop, "bits_per_s");
            cell(&grid, ss_show_count, hop, "dropped");
            cell(&grid, ss_show_share, hop, "loss");
            cell(&grid, ss_show_seconds, hop, "mean_wait_s");
            cell(&grid, ss_show_seconds, hop, "mean_delay_s");
            cell(&grid, ss_show_count, hop, "max_in_system");
            cell(&grid, ss_show_share, hop, "busy_share");
        }
    }
    ss_grid_write(&grid, out);
}

static void write_classes(ss_text *out, const json_t *rows)
{
    static const char *const names[] = {"high", "low"};
    const json_t *row = NULL;
    ss_grid grid = {.align = "rrlrrrrrrr"};
    ss_text_heading(out, "Each class: %s packets of high priority, %s of low",
                    ss_show_count(ss_get_number(rows, "0.classes.high.offered")).text,
                    ss_show_count(ss_get_number(rows, "0.classes.low.offered")).text);
    ss_grid_cells(&grid, "load|buffer|class|" DELAY_HEADER);
    EACH_ROW(rows, row)
    {
        for (size_t i = 0; i < SS_COUNT(names); i++) {
            key_cells(&grid, row);
            ss_grid_cell(&grid, "%s", names[i]);
            delay_cells(&grid, ss_get(ss_get(row, "classes"), names[i]));
        }
    }
    ss_grid_write(&grid, out);
}

static void write_shuffle(ss_text *out, const json_t *rows)
{
    const json_t *row = NULL;
    const char *kind = ss_get_text(rows, "0.shuffle");
    ss_grid grid = {.align = "rrrrrrr"};
    if (strcmp(kind, "all") == 0)
        ss_text_heading(out, "What shuffling all packets changed");
    else
        ss_text_heading(out, "What shuffling %s blocks of %s packets changed",
                        strcmp(kind, "within") == 0 ? "within" : "whole",
                        ss_show_count(ss_get_number(rows, "0.shuffle_block_packets")).text);
    ss_grid_cells(&grid, "load|buffer|wait before|wait after|wait removed|loss before|loss after");
    EACH_ROW(rows, row)
    {
        key_cells(&grid, row);
        cell(&grid, ss_show_seconds, row, "original.mean_wait_s");
        cell(&grid, ss_show_seconds, row, "mean_wait_s");
        cell(&grid, ss_show_share, row, "correlation_share");
        cell(&grid, ss_show_share, row, "original.loss");
        cell(&grid, ss_show_share, row, "loss");
    }
    ss_grid_write(&grid, out);
}

/* These models know no limit to the buffer, so unlimited rows are shown if there are any. */
static void write_wait_models(ss_text *out, const json_t *rows)
{
    const bool only_unlimited = count_unlimited(rows) > 0;
    const json_t *row = NULL;
    ss_grid grid = {.align = only_unlimited ? "rrrrrrrrr" : "rrrrrrrrrr"};
    ss_text_heading(out, "Mean wait beside models of an unlimited buffer");
    ss_grid_cells(&grid, only_unlimited ? "load|trace" : "load|buffer|trace");
    for (size_t i = 0; i < SS_COUNT(wait_models); i++)
        label_cell(&grid, rows, wait_models[i], "");
    ss_grid_cell(&grid, "time scale");
    EACH_ROW(rows, row)
    {
        if (only_unlimited && !is_unlimited(row))
            continue;
        if (only_unlimited)
            cell(&grid, show_three, row, "utilization");
        else
            key_cells(&grid, row);
        cell(&grid, ss_show_seconds, station_of(row), "mean_wait_s");
        for (size_t i = 0; i < SS_COUNT(wait_models); i++)
            cell(&grid, ss_show_seconds, model_of(row, wait_models[i]), "mean_wait_s");
        cell(&grid, ss_show_seconds, model_of(row, "multiscale"), "time_scale_s");
        ss_grid_cells(&grid, only_unlimited ? " | " : " | | ");
        for (size_t i = 0; i < SS_COUNT(wait_models); i++)
            cell(&grid, show_factor, model_of(row, wait_models[i]), "wait_factor");
        ss_grid_cell(&grid, "%s", "");
    }
    ss_grid_write(&grid, out);
    ss_text_paragraph(out,
                      "Under each model is the trace's wait divided by it. The time scale is the "
                      "length of the bursts that fill the queue.%s",
                      ss_get_number(rows, "0.servers") > 1
                          ? " Norros and multiscale take the servers as one link."
                          : "");
}

static void write_loss_models(ss_text *out, const json_t *rows)
{
    const json_t *row = NULL;
    ss_grid grid = {.align = "rrrrrrrrrr"};
    ss_text_heading(out, "Loss beside the models");
    ss_grid_cells(&grid, "load|buffer|trace");
    label_cell(&grid, rows, "mm1k", "");
    ss_grid_cells(&grid, "factor|its wait|factor");
    for (size_t i = 0; i < SS_COUNT(overflow_models); i++)
        label_cell(&grid, rows, overflow_models[i], "*");
    EACH_ROW(rows, row)
    {
        if (is_unlimited(row))
            continue;
        const json_t *finite = model_of(row, "mm1k");
        const double loss = ss_get_number(station_of(row), "loss");
        const double miss = loss > 0 ? log10(loss) - ss_get_number(finite, "loss_log10") : NAN;
        key_cells(&grid, row);
        cell(&grid, ss_show_share, station_of(row), "loss");
        model_loss_cell(&grid, finite);
        ss_grid_cell(&grid, "%s", show_power(show_factor, miss).text);
        cell(&grid, ss_show_seconds, finite, "mean_wait_s");
        cell(&grid, show_factor, finite, "wait_factor");
        for (size_t i = 0; i < SS_COUNT(overflow_models); i++)
            model_loss_cell(&grid, model_of(row, overflow_models[i]));
    }
    ss_grid_write(&grid, out);
    ss_text_paragraph(out, "* The chance that an unlimited queue outgrows the buffer, which stands "
                           "in for the loss.");
}

void ss_text_replay(ss_text *out, const json_t *tree)
{
    const json_t *rows = ss_get(tree, "replay");
    ss_text_trace_brief(out, tree);
    write_delays(out, rows);
    if (ss_get(rows, "0.classes"))
        write_classes(out, rows);
    if (ss_get(rows, "0.shuffle"))
        write_shuffle(out, rows);
    if (ss_get(rows, "0.hops"))
        write_hops(out, rows);
    else
        write_lengths(out, rows);
    write_wait_models(out, rows);
    if (count_unlimited(rows) < json_array_size(rows))
        write_loss_models(out, rows);
    if (strcmp(ss_get_text(rows, "0.discipline"), "fifo") != 0)
        ss_text_paragraph(out, "The models serve packets in their order of arrival.");
}

/* The first row at the rate of `like` whose buffer is unlimited, or is not; else NULL. */
static const json_t *row_like(const json_t *rows, const json_t *like, bool unlimited)
{
    const json_t *row = NULL;
    EACH_ROW(rows, row)
    if (ss_get_number(row, "bits_per_s") == ss_get_number(like, "bits_per_s") &&
        is_unlimited(row) == unlimited)
        break;
    return row;
}

void ss_text_replay_brief(ss_text *out, const json_t *tree)
{
    const json_t *rows = ss_get(tree, "replay");
    const json_t *row = json_array_get(rows, 0);
    if (!row)
        return;
    const bool unlimited = count_unlimited(rows) > 0;
    const json_t *finite = row_like(rows, row, false);
    const char *model = unlimited ? "mm1" : "mm1k";
    ss_text_heading(out, "Queue: mean wait with %s buffer%s%s", unlimited ? "an unlimited" : "the",
                    !finite     ? ""
                    : unlimited ? ", and loss with a buffer of "
                                : ", and loss, at ",
                    ss_get_text(finite, "buffer"));
    ss_grid grid = {.align = finite ? "rrrrrrrrr" : "rrrrrrr"};
    ss_grid_cells(&grid, "load|link|trace waits|shuffled|multiscale");
    label_cell(&grid, rows, model, "");
    ss_grid_cells(&grid, finite ? "off by|trace loses|M/M/1/K" : "off by");
    EACH_ROW(rows, row)
    {
        if (row != row_like(rows, row, unlimited))
            continue;
        cell(&grid, show_three, row, "utilization");
        cell(&grid, ss_show_rate, row, "bits_per_s");
        cell(&grid, ss_show_seconds, row, "mean_wait_s");
        cell(&grid, ss_show_seconds, row, "shuffled.mean_wait_s");
        cell(&grid, ss_show_seconds, model_of(row, "multiscale"), "mean_wait_s");
        cell(&grid, ss_show_seconds, model_of(row, model), "mean_wait_s");
        cell(&grid, show_factor, model_of(row, model), "wait_factor");
        if (finite) {
            cell(&grid, ss_show_share, row_like(rows, row, false), "loss");
            model_loss_cell(&grid, model_of(row_like(rows, row, false), "mm1k"));
        }
    }
    ss_grid_write(&grid, out);
}
