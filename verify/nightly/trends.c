/* Each case's errors, orders, residuals and run time, by night. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/nightly/findings.h"
#include "verify/nightly/front_page.h"
#include "verify/report/entry.h"

enum { MAX_POINTS = 120, MAX_MARKS = 40, TICKS = 4, BATCH_ROWS = 8 };

typedef struct {
    const char *group, *label;
    bool relative; /* as a change from the first value: a drift is lost among decades */
    bool low_is_bad, from_zero;
} quantity;

static const quantity quantities[] = {
    {.group = "errors", .label = "change in L¹ error, %", .relative = true},
    {.group = "orders", .label = "order", .low_is_bad = true},
    {.group = "residuals", .label = "worst residual, ε", .from_zero = true},
    {.group = "time", .label = "run time, s", .from_zero = true}};
enum { QUANTITIES = sizeof quantities / sizeof *quantities };

/* The plots that one gnuplot draws. */
typedef struct {
    stg_phrase files[BATCH_ROWS][QUANTITIES]; /* empty where a case has no such numbers */
    stg_status status;
    stg_error error;
} batch;

/* Days, with further runs of a day between it and the next. */
static double abscissa(const stg_night *night)
{
    return night->id.day + 1 - 1.0 / night->id.run;
}

static const char *symbol_of(const char *name)
{
    for (int f = 0; f < STG_REPORTED_FIELDS; f++)
        if (strcmp(stg_reported_fields[f].key, name) == 0)
            return stg_reported_fields[f].symbol;
    return name;
}

/* Where nights outnumber the points, each point is the worst of its nights. */
static void add_series(stg_plot *plot, const stg_history *history, const stg_row *row,
                       const stg_trend *trend, const quantity *shown)
{
    const int nights = row->last_night - row->first_night + 1;
    const int stride = (nights + MAX_POINTS - 1) / MAX_POINTS;
    double first = NAN;
    for (int n = row->last_night; n >= row->first_night; n--)
        first = trend->values[n] > 0 ? trend->values[n] : first;
    const double last = trend->values[row->last_night];
    stg_plot_series(plot, nights <= MAX_MARKS ? STG_MARKED_LINE : STG_LINE,
                    isnan(last) ? "%s" : "%s %.3g", symbol_of(trend->name), last);
    for (int end = row->first_night + (nights - 1) % stride; end <= row->last_night;
         end += stride) {
        double worst = NAN;
        for (int n = end; n > end - stride && n >= row->first_night; n--)
            worst = (shown->low_is_bad ? fmin : fmax)(worst, trend->values[n]);
        if (shown->relative)
            worst = worst == 0 && isnan(first) ? 0 : 100 * (worst / first - 1);
        stg_plot_point(plot, abscissa(&history->nights[end]), worst);
    }
}

static void add_dates(stg_plot *plot, const stg_night *first, const stg_night *last)
{
    const int days = last->id.day - first->id.day;
    for (int day = last->id.day; day >= first->id.day; day -= days / TICKS + 1)
        stg_plot_tick(plot, day,
                      stg_night_format((stg_night_id){day, 1}).text +
                          (days < 300 ? strlen("YYYY-") : 0));
}

/* False if the case has no such numbers. */
static bool fill_plot(stg_plot *plot, const stg_history *history, const stg_row *row,
                      const quantity *shown)
{
    *plot = (stg_plot){.title = stg_json_text(row->entry, "name"),
                       .x = {.label = ""},
                       .y = {.label = shown->label}};
    for (int t = 0; t < row->trend_count && plot->series_count < STG_MAX_SERIES; t++)
        if (strcmp(row->trends[t].group, shown->group) == 0)
            add_series(plot, history, row, &row->trends[t], shown);
    for (size_t i = 0; shown->from_zero && i < plot->count; i++)
        plot->y.high = fmax(plot->y.high, 1.1 * plot->data[i].y);
    add_dates(plot, &history->nights[row->first_night], &history->nights[row->last_night]);
    return plot->series_count > 0;
}

static void draw(const stg_site *site, const stg_history *history, int first_row, batch *drawn)
{
    stg_plot *plots = calloc((size_t)BATCH_ROWS * QUANTITIES, sizeof *plots);
    const char *names[BATCH_ROWS * QUANTITIES];
    int count = 0;
    for (int r = 0; plots && r < BATCH_ROWS && first_row + r < history->row_count; r++) {
        const stg_row *row = &history->rows[first_row + r];
        for (int q = 0; q < QUANTITIES; q++) {
            if (!fill_plot(&plots[count], history, row, &quantities[q]))
                continue;
            drawn->files[r][q] = stg_entry_file(row->entry, "trends/",
                                                stg_phrase_of("-%s.svg", quantities[q].group).text);
            names[count++] = drawn->files[r][q].text;
        }
    }
    drawn->status = count > 0 ? stg_plots_draw(plots, names, count, site, &drawn->error)
                              : STG_ALLOCATED(plots, &drawn->error);
    free(plots);
}

static void write_row(stg_page *page, const stg_history *history, int r, const batch *drawn)
{
    const stg_row *row = &history->rows[r];
    const stg_phrase *files = drawn->files[r % BATCH_ROWS];
    const bool has_fault = stg_row_urgency(history, row) < STG_URGENCIES - 1;
    /* A link to what lies inside a closed <details> opens it. */
    stg_html(page, "<details%s><summary>%s</summary><div id=\"trend-%d\">\n",
             has_fault ? " open" : "", stg_json_text(row->entry, "name"), r);
    stg_page_command(page, stg_json_text(row->entry, "command"));
    stg_page_record(page, drawn->status, &drawn->error);
    for (int q = 0; q < QUANTITIES; q++)
        if (*files[q].text)
            stg_page_picture(page, files[q].text,
                             stg_phrase_of("%s by night", quantities[q].label).text, drawn->status,
                             &drawn->error);
    stg_html(page, "</div></details>\n");
}

void stg_front_page_trends(stg_page *page, const stg_history *history)
{
    const int count = history->row_count / BATCH_ROWS + 1;
    batch *batches = calloc((size_t)count, sizeof *batches);
    stg_html(page, "<h2 id=\"trends\">Trends</h2>\n<p class=\"note\">Each key gives the newest "
                   "value. Errors are those of the finest level.</p>\n");
    if (!batches) {
        stg_page_record(page, STG_FAILED, &(stg_error){"out of memory"});
        return;
    }
#pragma omp parallel for schedule(dynamic)
    for (int b = 0; b < count; b++)
        draw(&page->site, history, b * BATCH_ROWS, &batches[b]);
    for (int urgency = 0; urgency < STG_URGENCIES; urgency++)
        for (int r = 0; r < history->row_count; r++)
            if (stg_row_urgency(history, &history->rows[r]) == urgency)
                write_row(page, history, r, &batches[r / BATCH_ROWS]);
    free(batches);
}
