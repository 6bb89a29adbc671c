#include "trace/text/rows.h"

#include "core/show.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

void ss_start_rows(ss_reading *reading, const ss_table *table, const ss_plan *plan, ss_rows *rows)
{
    const ss_unit *const parts = plan->fraction ? plan->fraction->meaning.unit : NULL;
    *rows = (ss_rows){.reading = reading,
                      .plan = plan,
                      .time = ss_cells_of(table, plan->time, plan->time_unit),
                      .date = ss_cells_of(table, plan->date, NULL),
                      .fraction = ss_cells_of(table, plan->fraction, parts),
                      .size = ss_cells_of(table, plan->size, plan->size_unit),
                      .values = {.reading = reading},
                      .emitter = {.sink = &reading->packets}};
    /* Bytes are whole, so if every size is like 1.514 the mark parts thousands. */
    if (plan->kind != SS_ROWS_ARE_VALUES && plan->size && plan->size->mark_assumed &&
        plan->size->shape.fractions && plan->size_unit->bytes == 1)
        rows->size.mark = plan->size->mark == '.' ? ',' : '.';
}

static bool is_time(int64_t time_ns)
{
    return llabs(time_ns) < SELFSIM_TIME_LIMIT_NS;
}

/* Reads a time from one cell, and adds it to `sum`. */
static bool add_time(ss_cells *cells, const ss_fields *fields, ss_fine_time *sum, ss_bad_cell *bad)
{
    ss_fine_time time = {0};
    bad->column = cells->column;
    bad->text = ss_field_at(fields, cells->index);
    bad->fault = ss_cell_time(cells, bad->text, &time);
    if (bad->fault)
        return false;
    const int64_t parts = sum->parts + time.parts;
    *sum = (ss_fine_time){sum->ns + time.ns + (parts >= SS_PARTS_PER_NS), parts % SS_PARTS_PER_NS};
    bad->fault = is_time(ss_round_time(*sum)) ? SS_FAULT_NONE : SS_FAULT_TIME_RANGE;
    return !bad->fault;
}

static bool read_time(ss_rows *rows, const ss_fields *fields, ss_fine_time *time, ss_bad_cell *bad)
{
    const bool of_gaps = rows->plan->kind == SS_ROWS_ARE_GAPS;
    const ss_fine_time before = of_gaps ? rows->clock : (ss_fine_time){0};
    *time = before;
    bad->what = of_gaps ? "gap" : "time";
    /* Beside a date, or as a gap, a time of day passes no midnight. */
    if (of_gaps || rows->date.column)
        rows->time.clock.started = false;
    if ((rows->date.column && !add_time(&rows->date, fields, time, bad)) ||
        (rows->fraction.column && !add_time(&rows->fraction, fields, time, bad)) ||
        !add_time(&rows->time, fields, time, bad))
        return false;
    /* A capture's deltas are negative where its packets are out of order. */
    if (of_gaps && !rows->time.column->meaning.delta &&
        (time->ns < before.ns || (time->ns == before.ns && time->parts < before.parts)))
        bad->fault = SS_FAULT_NEGATIVE;
    return !bad->fault;
}

static selfsim_status note_spacing(ss_rows *rows, int64_t time_ns, uint64_t line,
                                   selfsim_error *error)
{
    ss_spacing *const spacing = &rows->spacing;
    const int64_t step_ns = time_ns - spacing->last_ns;
    const bool skipped = spacing->may_skip;
    spacing->last_ns = time_ns;
    spacing->may_skip = false;
    if (spacing->count++ == 0) {
        spacing->first_ns = time_ns;
        return SELFSIM_OK;
    }
    if (spacing->first_step_ns == 0 && skipped) {
        spacing->first_ns = time_ns;
        return SELFSIM_OK;
    }
    spacing->first_step_ns = spacing->first_step_ns ? spacing->first_step_ns : step_ns;
    const double usual_ns = (double)spacing->first_step_ns;
    spacing->intervals += skipped ? round((double)step_ns / usual_ns) : 1;
    if (skipped || spacing->uneven_line || ss_is_even_step(usual_ns, (double)step_ns))
        return SELFSIM_OK;
    spacing->uneven_line = line;
    if (rows->reading->options->input != SELFSIM_INPUT_AUTO)
        return SELFSIM_OK;
    return SS_FAIL(error, SELFSIM_BAD_INPUT,
                   "%s:%" PRIu64
                   ": the times of a series must be evenly spaced, but this row comes "
                   "%s after the one before, and the first step was %s; --input series takes "
                   "%s as it comes, and --input packets takes it as sizes",
                   rows->reading->name, line, ss_show_seconds((double)step_ns / 1e9).text,
                   ss_show_seconds(usual_ns / 1e9).text, rows->size.column->label);
}

/* n gaps lie between n + 1 packets. But a row with a size is a packet, and so is a first delta of
 * 0, which is how a capture begins. */
static bool has_packet_before(const ss_rows *rows, ss_fine_time first_gap)
{
    const ss_plan *const plan = rows->plan;
    return plan->kind == SS_ROWS_ARE_GAPS && !plan->size &&
           !(plan->time->meaning.delta && first_gap.ns == 0 && first_gap.parts == 0);
}

selfsim_status ss_take_row(ss_rows *rows, const ss_fields *fields, uint64_t line, ss_bad_cell *bad,
                           selfsim_error *error)
{
    const bool of_values = rows->plan->kind == SS_ROWS_ARE_VALUES;
    ss_fine_time time = {0};
    uint32_t size = 0;
    double value = 0;
    if (rows->time.column && !read_time(rows, fields, &time, bad))
        return SELFSIM_OK;
    if (rows->size.column) {
        *bad = (ss_bad_cell){SS_FAULT_NONE, of_values ? "value" : "size", rows->size.column,
                             ss_field_at(fields, rows->size.index)};
        bad->fault = of_values ? ss_cell_value(&rows->size, bad->text, &value)
                               : ss_cell_size(&rows->size, bad->text, &size);
    }
    /* A gap passes even if its row has no size, so that later packets keep their times. */
    rows->clock = time;
    if (bad->fault)
        return SELFSIM_OK;
    if (of_values) {
        if (rows->time.column)
            SS_TRY(note_spacing(rows, ss_round_time(time), line, error));
        return ss_add_values(&rows->values, &value, 1, error);
    }
    if (rows->count++ == 0 && has_packet_before(rows, time))
        SS_TRY(ss_emit(&rows->emitter, 0, 0, false, error));
    return ss_emit(&rows->emitter, ss_round_time(time), size, false, error);
}

static void reverse(double *values, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        const double kept = values[i];
        values[i] = values[count - 1 - i];
        values[count - 1 - i] = kept;
    }
}

static void take_bin(ss_reading *reading, const ss_spacing *spacing)
{
    if (spacing->uneven_line) {
        ss_warn(reading->warnings, "uneven_times",
                "%s:%" PRIu64 ": the times are not evenly spaced, so the values were taken as they "
                "come, and the series has no bin width",
                reading->name, spacing->uneven_line);
    } else if (spacing->intervals >= 1) {
        const int64_t span_ns = llabs(spacing->last_ns - spacing->first_ns);
        reading->value_bin_ns = llround((double)span_ns / spacing->intervals);
        if (spacing->first_step_ns < 0) /* newest first */
            reverse(reading->values, reading->value_count);
    }
}

static void warn_of_assumptions(const ss_rows *rows)
{
    const ss_reading *const reading = rows->reading;
    const ss_cells *const dates = rows->date.column ? &rows->date : &rows->time;
    if (dates->order_assumed)
        ss_warn(reading->warnings, "date_order",
                "%s: the one date in the file may have the day or the month first, and was read "
                "with the %s first; --date-order dmy or mdy settles it, which matters only beside "
                "other files",
                reading->name, dates->clock.order == SS_DAY_FIRST ? "day" : "month");
    const ss_cells *const numbers = reading->is_series ? &rows->size : &rows->time;
    if (numbers->column->mark_assumed)
        ss_warn(reading->warnings, "decimal_mark",
                "%s: every number in %s is written like 1%c234, and was read as a little over "
                "1; --decimal %s reads it as 1234, and --decimal %s confirms it",
                reading->name, numbers->column->label, numbers->mark,
                numbers->mark == '.' ? "comma" : "point", numbers->mark == '.' ? "point" : "comma");
    if (rows->size.rounded)
        ss_warn(reading->warnings, "rounded_sizes",
                "%s: some sizes in %s are not whole bytes, and were rounded to the nearest",
                reading->name, rows->size.column->label);
}

selfsim_status ss_finish_rows(ss_rows *rows, selfsim_error *error)
{
    warn_of_assumptions(rows);
    if (rows->plan->kind != SS_ROWS_ARE_VALUES)
        return ss_emitter_flush(&rows->emitter, error);
    take_bin(rows->reading, &rows->spacing);
    return ss_finish_values(rows->reading, error);
}
