#include "reports/compare/figures.h"

#include <math.h>

#include "reports/study/curves.h"

void stg_figure_distances(stg_page *page, const json_t *cases)
{
    static const char *const verdicts[] = {"round-off", "changed"};
    /* A count that moved is infinitely far from rounding. */
    const double ceiling = 1e16;
    stg_plot plot = {.title = "How far each case moved",
                     .x = STG_AXIS("case, as numbered below"),
                     .y = STG_LOG_AXIS("difference / what rounding explains")};
    for (size_t v = 0; v < sizeof verdicts / sizeof *verdicts; v++) {
        size_t points = 0;
        STG_EACH (entry, cases) {
            const double distance = stg_json_number(entry, "distance");
            if (!stg_text_is(entry, "verdict", verdicts[v]) || !(distance > 0))
                continue;
            if (points++ == 0)
                stg_plot_series(&plot, STG_MARKS, "%s", verdicts[v]);
            stg_plot_colour(&plot, v ? STG_WARN_COLOUR : STG_PASS_COLOUR);
            stg_plot_point(&plot, (double)entry_at + 1, fmin(distance, ceiling));
        }
    }
    if (plot.count == 0)
        return;
    stg_plot_series(&plot, STG_GUIDE_LINE, "limit of round-off");
    stg_plot_point(&plot, 0, 1);
    stg_plot_point(&plot, (double)json_array_size(cases) + 1, 1);
    stg_page_plot(page, &plot, "plots/distances.svg");
}

static double value_of(const json_t *entry, stg_phrase path)
{
    const json_t *value = stg_member(entry, "values", path.text);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

static double size_at(const json_t *entry, int level)
{
    return value_of(entry, stg_phrase_of("levels.%d.h", level));
}

static double error_at(const json_t *entry, int level, const char *field)
{
    return value_of(entry, stg_phrase_of("levels.%d.errors.%s", level, field));
}

static double order_of(const json_t *entry, const char *field)
{
    return value_of(entry, stg_phrase_of("orders.%s.value", field));
}

static void add_density_errors(stg_plot *plot, const json_t *entry, const char *side)
{
    if (isnan(error_at(entry, 0, "rho")))
        return;
    const double order = order_of(entry, "rho");
    stg_plot_series(plot, STG_MARKED_LINE, isnan(order) ? "%s" : "%s: order %.2f", side, order);
    for (int level = 0; !isnan(size_at(entry, level)); level++)
        stg_plot_point(plot, size_at(entry, level), error_at(entry, level, "rho"));
}

static void show_errors(stg_page *page, const json_t *before, const json_t *after)
{
    stg_plot plot = {"The density's error", stg_json_text(after, "name"),
                     .x = STG_LOG_AXIS("mesh size h"), .y = STG_LOG_AXIS("L¹ error")};
    add_density_errors(&plot, before, "before");
    add_density_errors(&plot, after, "after");
    stg_page_plot(page, &plot, stg_plot_file(after, "compared-errors").text);
}

/* A field without an order has errors at round-off, whose ratio means nothing. */
static void show_growth(stg_page *page, const json_t *before, const json_t *after)
{
    stg_plot plot = {"The change in each error", stg_json_text(after, "name"),
                     .x = STG_LOG_AXIS("mesh size h"),
                     .y = STG_AXIS("per cent (above 0 is worse)")};
    for (int f = 0; f < STG_SHOWN_FIELDS; f++) {
        const char *key = stg_shown_fields[f].key;
        const double old = order_of(before, key), new = order_of(after, key);
        if (isnan(old) || isnan(new))
            continue;
        stg_plot_series(&plot, STG_MARKED_LINE, "%s: order %.2f → %.2f", stg_shown_fields[f].noun,
                        old, new);
        stg_plot_colour(&plot, stg_shown_fields[f].colour);
        for (int level = 0; !isnan(size_at(after, level)); level++)
            stg_plot_point(&plot, size_at(after, level),
                           100 * (error_at(after, level, key) / error_at(before, level, key) - 1));
    }
    stg_plot_level(&plot, 0, "");
    stg_page_plot(page, &plot, stg_plot_file(after, "compared-growth").text);
}

static void show_profiles(stg_page *page, const json_t *before, const json_t *after)
{
    const json_t *run = stg_entry_run(after);
    stg_plot plot = stg_profile_plot("The finest level", stg_json_text(after, "name"), run,
                                     &stg_shown_fields[0]);
    stg_plot_profile(&plot, stg_entry_run(before), "rho", "before");
    stg_plot_profile(&plot, run, "rho", "after");
    stg_plot_exact(&plot, run, "rho");
    stg_page_plot(page, &plot, stg_plot_file(after, "compared-rho").text);
}

void stg_figure_before_and_after(stg_page *page, const json_t *before, const json_t *after,
                                 bool moved)
{
    show_errors(page, before, after);
    if (moved)
        show_growth(page, before, after);
    show_profiles(page, before, after);
}

void stg_figure_cost(stg_page *page, const json_t *cost, size_t index)
{
    stg_plot plot = {"Error against cost", stg_json_text(cost, "name"),
                     .x = STG_LOG_AXIS("seconds of stepping"),
                     .y = STG_LOG_AXIS("L¹ error of the density")};
    for (size_t i = 0; i < 2; i++) {
        const json_t *side = json_array_get(json_object_get(cost, "sides"), i);
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", stg_json_text(side, "scheme"));
        stg_plot_arrays(&plot, json_object_get(side, "seconds"), json_object_get(side, "error"));
    }
    stg_page_plot(page, &plot, stg_phrase_of("plots/cost-%zu.svg", index + 1).text);
}
