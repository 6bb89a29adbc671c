/* Queueing theory: one station, and a network. */
#include "core/show.h"
#include "report/figure/figures.h"

#include <math.h>

/* Few states are drawn one by one, and many as an outline. */
#define MOST_DOTTED_STATES 60

static void build_states(ss_figure *figure, const json_t *tree)
{
    const json_t *states = ss_get(tree, "model.states");
    const double mean = ss_get_number(tree, "model.mean_in_system");
    figure->title =
        ss_figure_text(figure, "%s of %s", figure->title, ss_get_text(tree, "model.notation"));
    ss_panel *panel =
        ss_figure_panel(figure, NULL, (ss_axis){.label = "Number in the system, n", .whole = true},
                        (ss_axis){.label = "Probability", .from_zero = true});
    const ss_mark mark =
        json_array_size(states) <= MOST_DOTTED_STATES ? SS_MARK_LINE_DOTS : SS_MARK_LINE;
    ss_curve_add_rows(ss_panel_curve(panel, mark, SS_INK_DATA, "P(N = n)"), states, "n", "p");
    ss_panel_rule(panel, SS_INK_REFERENCE,
                  ss_figure_text(figure, "Mean: %s", ss_show_number(mean, 4).text), mean, NAN);
}

const ss_figure_kind ss_figure_states = {
    .name = "states",
    .title = "State probabilities",
    .x_key = "n",
    .y_key = "p",
    .reading =
        "The share of time for which the system holds n customers, those in service included.",
    .lacking = "the queue is unstable, or theory gives only means for this model",
    .build = build_states};

static void build_load(ss_figure *figure, const json_t *tree)
{
    const json_t *points = ss_get(tree, "network.load_curve");
    const bool closed = !isnan(ss_get_number(points, "0.customers"));
    const double saturation = ss_get_number(tree, "network.saturation_scale");
    figure->x_key = closed ? "customers" : "scale";
    ss_panel *panel = ss_figure_panel(
        figure, NULL,
        (ss_axis){.label = closed ? "Customers" : "Load, as a multiple of the given one",
                  .from_zero = true,
                  .whole = closed},
        (ss_axis){.label = "Mean delay", .unit = "s", .from_zero = true});
    ss_curve_add_rows(ss_panel_curve(panel, SS_MARK_LINE, SS_INK_DATA, "Mean delay"), points,
                      figure->x_key, "mean_delay_s");
    if (closed)
        return;
    ss_curve_add(ss_panel_curve(panel, SS_MARK_DOTS, SS_INK_FIT, "The given load"), 1,
                 ss_get_number(tree, "network.mean_delay_s"));
    ss_panel_rule(panel, SS_INK_REFERENCE,
                  ss_figure_text(figure, "Saturation at %s", ss_show_number(saturation, 4).text),
                  saturation, NAN);
}

const ss_figure_kind ss_figure_load = {
    .name = "load",
    .title = "Delay against load",
    .y_key = "mean_delay_s",
    .reading = "Delay grows without bound as the busiest station nears saturation.",
    .lacking = "the network carries no load",
    .build = build_load};
