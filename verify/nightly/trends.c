/* Each case's errors, orders, residuals and run time, by night. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "verify/nightly/findings.h"
#include "verify/nightly/front_page.h"
#include "verify/report/entry.h"

enum { MAX_POINTS = 120, MAX_MARKS = 40, TICKS = 4 };

typedef struct {
    const char *group, *label;
    bool relative; /* as a change from the first value: a drift is lost among decades */
    bool low_is_bad;
} quantity;

static const quantity quantities[] = {{"errors", "change in L¹ error, %", true, false},
                                      {"orders", "order", false, true},
                                      {"residuals", "worst residual, ε", false, false},
                                      {"time", "run time, s", false, false}};
enum { QUANTITIES = sizeof quantities / sizeof *quantities };

typedef struct {
    stg_phrase file; /* empty if the case has no such numbers */
    stg_status status;
    stg_error error;
} picture;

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

static void draw(const stg_site *site, const stg_history *history, const stg_row *row,
                 const quantity *shown, picture *drawn)
{
    stg_plot plot = {.title = stg_json_text(row->entry, "name"),
                     .x = {.label = ""},
                     .y = {.label = shown->label}};
    for (int t = 0; t < row->trend_count && plot.series_count < STG_MAX_SERIES; t++)
        if (strcmp(row->trends[t].group, shown->group) == 0)
            add_series(&plot, history, row, &row->trends[t], shown);
    if (plot.series_count == 0)
        return;
    add_dates(&plot, &history->nights[row->first_night], &history->nights[row->last_night]);
    drawn->file =
        stg_entry_file(row->entry, "trends/", stg_phrase_of("-%s.svg", shown->group).text);
    drawn->status = stg_plot_draw(&plot, site, drawn->file.text, &drawn->error);
}

static void write_row(stg_page *page, const stg_history *history, int r, const picture *pictures)
{
    const stg_row *row = &history->rows[r];
    const char *name = stg_json_text(row->entry, "name");
    const bool has_fault = stg_row_urgency(history, row) < STG_URGENCIES - 1;
    /* A link to what lies inside a closed <details> opens it. */
    stg_html(page, "<details%s><summary>%s</summary><div id=\"trend-%d\">\n",
             has_fault ? " open" : "", name, r);
    stg_page_command(page, stg_json_text(row->entry, "command"));
    for (int q = 0; q < QUANTITIES; q++)
        if (*pictures[q].file.text)
            stg_page_picture(page, pictures[q].file.text,
                             stg_phrase_of("%s by night", quantities[q].label).text,
                             pictures[q].status, &pictures[q].error);
    stg_html(page, "</div></details>\n");
}

void stg_front_page_trends(stg_page *page, const stg_history *history)
{
    const int count = history->row_count * QUANTITIES;
    picture *pictures = calloc((size_t)count + 1, sizeof *pictures);
    stg_html(page, "<h2 id=\"trends\">Trends</h2>\n<p class=\"note\">Each key gives the newest "
                   "value. Errors are those of the finest level.</p>\n");
    if (!pictures) {
        stg_page_picture(page, "", "", STG_FAILED, &(stg_error){"out of memory"});
        return;
    }
#pragma omp parallel for schedule(dynamic)
    for (int i = 0; i < count; i++)
        draw(&page->site, history, &history->rows[i / QUANTITIES], &quantities[i % QUANTITIES],
             &pictures[i]);
    for (int urgency = 0; urgency < STG_URGENCIES; urgency++)
        for (int r = 0; r < history->row_count; r++)
            if (stg_row_urgency(history, &history->rows[r]) == urgency)
                write_row(page, history, r, pictures + (size_t)r * QUANTITIES);
    free(pictures);
}
