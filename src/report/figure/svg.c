#include "report/figure/svg.h"

#include "core/show.h"
#include "report/figure/figure_draw.h"
#include "report/figure/svg_marks.h"
#include "report/figure/svg_text.h"
#include "report/markup.h"

#include <math.h>

/* Lengths in pixels. */
#define WIDTH 680.0
#define PHONE_WIDTH 350.0
#define EDGE 6.0         /* around the figure */
#define LINE 19.0        /* of text */
#define GUTTER 16.0      /* right of each panel */
#define TICK 4.0         /* half of it for a minor tick */
#define SWATCH 24.0      /* the width of a sample in the legend */
#define LABEL_GAP 14.0   /* the least between two labels in a row */
#define NAME_HEIGHT 28.0 /* of a row on an axis of names */

#define SHADE "class=\"shade\" fill=\"#000\" fill-opacity=\"0.07\""

typedef struct {
    FILE *file;
    const ss_figure *figure;
    ss_svg_form form;
    double width;
    size_t columns, rows;
    double legend_top, panels_top;
    double margin; /* left of a frame, for the labels of y */
    double frame_width, frame_height;
    double title_height, row_height;
} layout;

static void y_ticks(const layout *l, const ss_panel *panel, ss_ticks *ticks)
{
    ss_axis_ticks(&panel->y, (size_t)fmax(3, l->frame_height / 32), ticks);
}

static double widest_label(const ss_ticks *ticks)
{
    double widest = 0;
    for (size_t i = 0; i < ticks->count; i++)
        widest = fmax(widest, ss_svg_tick_width(&ticks->at[i]));
    return widest;
}

static bool labels_collide(const ss_axis *axis, const ss_ticks *ticks, double length)
{
    double taken = -INFINITY;
    for (const ss_tick *tick = ticks->at; tick < ticks->at + ticks->count; tick++) {
        if (!*tick->label)
            continue;
        const double centre = ss_axis_place(axis, tick->value) * length;
        if (centre - ss_svg_tick_width(tick) / 2 < taken + LABEL_GAP)
            return true;
        taken = centre + ss_svg_tick_width(tick) / 2;
    }
    return false;
}

static void x_ticks(const layout *l, const ss_panel *panel, ss_ticks *ticks)
{
    size_t most = (size_t)fmax(4, l->frame_width / 45);
    do
        ss_axis_ticks(&panel->x, most, ticks);
    while (--most >= 2 && labels_collide(&panel->x, ticks, l->frame_width));
}

static void write_swatch(FILE *file, const ss_svg_box *box, const ss_curve *curve)
{
    if (!curve) {
        fprintf(file, "<rect " SHADE " x=\"%.1f\" y=\"%.1f\" width=\"%g\" height=\"%g\"/>",
                box->left, box->top, box->width, box->height);
        return;
    }
    ss_svg_start_ink(file, curve);
    fputc('>', file);
    ss_svg_swatch(file, box, curve);
    fputs("</g>", file);
}

/* The legend goes above the panels, where it can cover no data. Returns its height, and with a NULL
 * file only that. */
static double flow_legend(const layout *l, FILE *file)
{
    const ss_legend legend = ss_legend_of(l->figure);
    const double right = l->width - EDGE;
    double x = EDGE;
    double y = l->legend_top;
    for (size_t i = 0; i < legend.count; i++) {
        const ss_legend_entry *entry = &legend.entries[i];
        const double indent = SWATCH + 5;
        const double width = indent + ss_svg_text_width(entry->label);
        if (i > 0 && x + width > right) {
            x = EDGE;
            y += LINE;
        }
        if (file) {
            write_swatch(file, &(ss_svg_box){x, y + 2, SWATCH, 12}, entry->curve);
            ss_svg_text(
                file,
                (ss_svg_setting){
                    .x = x + indent, .y = y + 12, .anchor = "start", .room = right - x - indent},
                entry->label);
        }
        x += width + LABEL_GAP;
    }
    return legend.count ? y + LINE - l->legend_top : 0;
}

static double frame_height_of(const layout *l)
{
    const ss_axis *y = &l->figure->panels[0].y;
    if (y->kind == SS_AXIS_NAMES)
        return NAME_HEIGHT * (y->low - y->high);
    if (l->figure->strips)
        return l->rows > 2 ? 72 : 130;
    return l->figure->panel_count > 1 ? 200 : l->form == SS_SVG_PHONE ? 230 : 310;
}

static layout lay_out(FILE *file, const ss_figure *figure, ss_svg_form form)
{
    layout l = {.file = file, .figure = figure, .form = form};
    l.width = form == SS_SVG_PHONE ? PHONE_WIDTH : WIDTH;
    l.columns = form == SS_SVG_PHONE && !figure->strips ? 1 : figure->columns;
    l.rows = (figure->panel_count + l.columns - 1) / l.columns;
    l.legend_top = EDGE + (form == SS_SVG_FILE ? LINE + 4 : 0);
    l.panels_top = l.legend_top + flow_legend(&l, NULL) + 8;
    l.frame_height = frame_height_of(&l);
    for (size_t i = 0; i < figure->panel_count; i++) {
        const ss_panel *panel = &figure->panels[i];
        ss_ticks ticks;
        y_ticks(&l, panel, &ticks);
        l.margin = fmax(l.margin, (*panel->y.label ? LINE : 0) + widest_label(&ticks) + TICK + 4);
        l.title_height = panel->title ? LINE : l.title_height;
    }
    const double margins = l.margin * (figure->strips ? 1 : (double)l.columns);
    l.frame_width = (l.width - EDGE - margins) / (double)l.columns - GUTTER;
    l.row_height = l.title_height + l.frame_height + TICK + LINE + (figure->strips ? 2 : LINE + 8);
    return l;
}

static ss_svg_box frame_of(const layout *l, size_t index)
{
    const size_t row = index / l->columns;
    const double pitch = l->frame_width + GUTTER + (l->figure->strips ? 0 : l->margin);
    return (ss_svg_box){.left = EDGE + l->margin + (double)(index % l->columns) * pitch,
                        .top = l->panels_top + (double)row * l->row_height + l->title_height,
                        .width = l->frame_width,
                        .height = l->frame_height};
}

static double pixel_of(const ss_svg_box *frame, const ss_axis *axis, bool upright, double value)
{
    const double place = fmax(0, fmin(ss_axis_place(axis, value), 1));
    return upright ? frame->top + (1 - place) * frame->height : frame->left + place * frame->width;
}

static void write_grid_and_ticks(FILE *file, const ss_svg_box *frame, const ss_axis *axis,
                                 bool upright, const ss_ticks *ticks)
{
    for (int grid = 1; grid >= 0; grid--) {
        fputs(grid ? "<path class=\"grid\" stroke=\"#e4e4e4\" d=\""
                   : "<path class=\"ticks\" stroke=\"currentColor\" stroke-width=\"0.8\" d=\"",
              file);
        for (const ss_tick *tick = ticks->at; tick < ticks->at + ticks->count; tick++) {
            const double at = pixel_of(frame, axis, upright, tick->value);
            const double length = *tick->label ? TICK : TICK / 2;
            if (grid && !*tick->label)
                continue;
            if (upright)
                fprintf(file, "M%.1f %.1fh%.1f", frame->left, at, grid ? frame->width : -length);
            else
                fprintf(file, "M%.1f %.1fv%.1f", at, frame->top + frame->height,
                        grid ? -frame->height : length);
        }
        fputs("\"/>", file);
    }
}

static void write_x_axis(const layout *l, const ss_svg_box *frame, const ss_panel *panel,
                         bool titled)
{
    ss_ticks ticks;
    x_ticks(l, panel, &ticks);
    const double baseline = frame->top + frame->height + TICK + 14;
    fputs("<g class=\"x-axis\" text-anchor=\"middle\">", l->file);
    write_grid_and_ticks(l->file, frame, &panel->x, false, &ticks);
    /* A label at either end moves inwards rather than meet the next panel's, or the edge. */
    const double overhang = l->figure->strips ? GUTTER / 2 - 1 : GUTTER - 2;
    double taken = -INFINITY;
    for (const ss_tick *tick = ticks.at; tick < ticks.at + ticks.count; tick++) {
        const double half = ss_svg_tick_width(tick) / 2;
        const double x =
            fmax(frame->left - overhang + half, fmin(pixel_of(frame, &panel->x, false, tick->value),
                                                     frame->left + frame->width + overhang - half));
        if (!*tick->label || x - half < taken)
            continue;
        ss_svg_tick_label(l->file, x, baseline, tick);
        taken = x + half + 2;
    }
    fputs("</g>\n", l->file);
    if (titled)
        ss_svg_text(l->file,
                    (ss_svg_setting){.x = frame->left + frame->width / 2,
                                     .y = baseline + LINE,
                                     .anchor = "middle",
                                     .room = frame->width + GUTTER},
                    ss_axis_title_of(&panel->x).text);
}

static void write_y_axis(const layout *l, const ss_svg_box *frame, const ss_panel *panel,
                         bool labelled)
{
    ss_ticks ticks;
    y_ticks(l, panel, &ticks);
    fputs("<g class=\"y-axis\" text-anchor=\"end\">", l->file);
    write_grid_and_ticks(l->file, frame, &panel->y, true, &ticks);
    for (const ss_tick *tick = ticks.at; labelled && tick < ticks.at + ticks.count; tick++)
        if (*tick->label)
            ss_svg_tick_label(l->file, frame->left - TICK - 3,
                              pixel_of(frame, &panel->y, true, tick->value) + 4, tick);
    fputs("</g>\n", l->file);
    if (labelled && *panel->y.label)
        ss_svg_text(l->file,
                    (ss_svg_setting){.x = frame->left - l->margin + 10,
                                     .y = frame->top + frame->height / 2,
                                     .anchor = "middle",
                                     .room = frame->height + LINE + l->title_height,
                                     .upwards = true},
                    ss_axis_title_of(&panel->y).text);
}

/* data-x="kind low high unit_size", and its label and unit. */
static void describe_axis(FILE *file, char name, const ss_axis *axis)
{
    static const char *const kinds[] = {"linear", "log", "dates", "names"};
    fprintf(file, " data-%c=\"%s %s %s %s\" data-%c-label=\"", name, kinds[axis->kind],
            ss_show_exact(axis->low).text, ss_show_exact(axis->high).text,
            ss_show_exact(axis->unit_size).text, name);
    ss_markup_text(file, axis->label);
    fprintf(file, "\" data-%c-unit=\"", name);
    ss_markup_text(file, axis->shown_unit);
    fputc('"', file);
}

/* `first_row` is that of the panel's first point in the figure's CSV. */
static void write_curves(const layout *l, const ss_svg_box *frame, const ss_panel *panel,
                         size_t first_row)
{
    const ss_curve *order[SS_PANEL_MAX_CURVES];
    const size_t count = ss_drawing_order(panel, order);
    for (size_t i = 0; i < count; i++) {
        size_t row = first_row;
        for (const ss_curve *before = panel->curves; before < order[i]; before++)
            row += before->count;
        ss_svg_start_ink(l->file, order[i]);
        if (l->form != SS_SVG_FILE)
            fprintf(l->file, " data-rows=\"%zu %zu\"", row, row + order[i]->count);
        fputc('>', l->file);
        ss_svg_curve(l->file, frame, panel, order[i]);
        fputs("</g>\n", l->file);
    }
}

static void write_panel(const layout *l, size_t index, size_t first_row)
{
    const ss_panel *panel = &l->figure->panels[index];
    const ss_svg_box frame = frame_of(l, index);
    const bool strips = l->figure->strips;
    fputs("<g class=\"panel\"", l->file);
    if (l->form != SS_SVG_FILE) {
        describe_axis(l->file, 'x', &panel->x);
        describe_axis(l->file, 'y', &panel->y);
    }
    fputs(">\n", l->file);
    if (panel->title)
        ss_svg_text(l->file,
                    (ss_svg_setting){.x = frame.left,
                                     .y = frame.top - 6,
                                     .anchor = "start",
                                     .room = frame.width + GUTTER / 2,
                                     .bold = !strips},
                    panel->title);
    write_x_axis(l, &frame, panel, !strips || index / l->columns == l->rows - 1);
    write_y_axis(l, &frame, panel, !strips || index % l->columns == 0);
    write_curves(l, &frame, panel, first_row);
    if (panel->marked.label) {
        const double from = pixel_of(&frame, &panel->x, false, panel->marked.low);
        const double to = pixel_of(&frame, &panel->x, false, panel->marked.high);
        fprintf(l->file, "<rect " SHADE " x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>",
                from, frame.top, to - from, frame.height);
    }
    fprintf(l->file,
            "<rect class=\"frame\" fill=\"none\" stroke=\"currentColor\" stroke-width=\"0.8\" "
            "x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\"/>\n</g>\n",
            frame.left, frame.top, frame.width, frame.height);
}

void ss_svg_write(FILE *file, const ss_figure *figure, ss_svg_form form)
{
    const layout l = lay_out(file, figure, form);
    const double height =
        ceil(l.panels_top + (double)l.rows * l.row_height + (figure->strips ? LINE : -EDGE));
    if (form == SS_SVG_FILE)
        fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n", file);
    fprintf(file,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"%s\" width=\"%g\" height=\"%g\" "
            "viewBox=\"0 0 %g %g\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"%g\" "
            "color=\"#222\" role=\"img\"",
            form == SS_SVG_PHONE ? "narrow" : "wide", l.width, height, l.width, height,
            SS_SVG_FONT_SIZE);
    ss_markup_attribute(file, "aria-label", figure->title);
    fprintf(file,
            ">\n<rect class=\"paper\" width=\"%g\" height=\"%g\" fill=\"#fff\"/>\n"
            "<g fill=\"currentColor\">\n",
            l.width, height);
    if (form == SS_SVG_FILE)
        ss_svg_text(file,
                    (ss_svg_setting){.x = EDGE,
                                     .y = EDGE + 12,
                                     .anchor = "start",
                                     .room = l.width - 2 * EDGE,
                                     .bold = true},
                    figure->title);
    flow_legend(&l, file);
    size_t row = 0;
    for (size_t i = 0; i < figure->panel_count; i++) {
        write_panel(&l, i, row);
        for (size_t k = 0; k < figure->panels[i].curve_count; k++)
            row += figure->panels[i].curves[k].count;
    }
    fputs("</g>\n</svg>\n", file);
}
