/* Each case's errors, orders, residuals and run time, by night. */
#include <math.h>
#include <string.h>

#include "reports/nights/parts.h"
#include "reports/study/view.h"
#include "verify/nightly/findings.h"

enum { MAX_POINTS = 120, MAX_MARKS = 40, TICKS = 4 };

typedef struct {
    const char *group, *title, *label;
    bool relative; /* as a change from the first value: a drift is lost among decades */
    bool low_is_bad, from_zero;
} quantity;

static const quantity quantities[] = {
    {.group = "errors",
     .title = "Errors by night",
     .label = "change in L¹ error, %",
     .relative = true},
    {.group = "orders", .title = "Orders by night", .label = "order", .low_is_bad = true},
    {.group = "residuals",
     .title = "Residuals by night",
     .label = "worst residual, in machine epsilons",
     .from_zero = true},
    {.group = "time", .title = "Run time by night", .label = "run time, s", .from_zero = true}};
enum { QUANTITIES = sizeof quantities / sizeof *quantities };

/* Days, with further runs of a day between it and the next. */
static double abscissa(const stg_night *night)
{
    return night->id.day + 1 - 1.0 / night->id.run;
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
                    isnan(last) ? "%s" : "%s %.3g", stg_field_named(trend->name).noun, last);
    stg_plot_colour(plot, stg_field_named(trend->name).colour);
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

static void plot_trend(stg_page *page, const stg_history *history, const stg_row *row,
                       const quantity *shown)
{
    stg_plot plot = {shown->title, stg_json_text(row->entry, "name"), .x = STG_AXIS(""),
                     .y = STG_AXIS(shown->label)};
    for (int t = 0; t < row->trend_count; t++)
        if (strcmp(row->trends[t].group, shown->group) == 0)
            add_series(&plot, history, row, &row->trends[t], shown);
    for (size_t i = 0; shown->from_zero && i < plot.count; i++)
        plot.y.high = fmax(plot.y.high, 1.1 * plot.data[i].y);
    add_dates(&plot, &history->nights[row->first_night], &history->nights[row->last_night]);
    const stg_phrase ending = stg_phrase_of("-%s.svg", shown->group);
    stg_page_plot(page, &plot, stg_entry_file(row->entry, "trends/", ending.text).text);
}

void stg_front_page_trends(stg_page *page, const stg_history *history, const int *order)
{
    stg_html(page, NULL,
             "<h2 id=\"trends\">Trends</h2>\n<p class=\"note\">Each key gives the newest value. "
             "Errors are those of the finest level.</p>\n");
    for (int i = 0; i < history->row_count; i++) {
        const stg_row *row = &history->rows[order[i]];
        /* A link to what lies inside a closed <details> opens it. */
        stg_html_new(page,
                     json_pack("[b i O?]", stg_row_urgency(history, row) < STG_URGENCIES - 1,
                               order[i], row->entry),
                     "<details{?0} open{/}><summary>{2.name}</summary><div id=\"trend-{1}\">\n"
                     "{#2}" STG_COMMAND "{/}");
        for (int q = 0; q < QUANTITIES; q++)
            plot_trend(page, history, row, &quantities[q]);
        stg_html(page, NULL, "</div></details>\n");
    }
}
