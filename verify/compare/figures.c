#include "verify/compare/figures.h"

#include <math.h>

#include "verify/report/figures.h"

void stg_figure_distances(stg_page *page, const json_t *cases)
{
    static const char *const verdicts[] = {"round-off", "changed"};
    /* A count that moved is infinitely far from rounding. */
    const double ceiling = 1e16;
    stg_plot plot = {.title = "How far each case moved",
                     .x = {.label = "case, as numbered below"},
                     .y = {.label = "difference / what rounding explains", .scale = STG_LOG},
                     .wide = true};
    for (size_t v = 0; v < sizeof verdicts / sizeof *verdicts; v++) {
        size_t points = 0;
        for (size_t i = 0; i < json_array_size(cases); i++) {
            const json_t *entry = json_array_get(cases, i);
            const double distance = stg_json_number(entry, "distance");
            if (!stg_text_is(entry, "verdict", verdicts[v]) || !(distance > 0))
                continue;
            if (points++ == 0)
                stg_plot_series(&plot, STG_MARKS, "%s", verdicts[v]);
            stg_plot_point(&plot, (double)i + 1, fmin(distance, ceiling));
        }
    }
    if (plot.count == 0)
        return;
    stg_plot_series(&plot, STG_GUIDE_LINE, "limit of round-off");
    stg_plot_point(&plot, 0, 1);
    stg_plot_point(&plot, (double)json_array_size(cases) + 1, 1);
    stg_page_plot(page, &plot, "plots/distances.svg");
}

/* Always drawn afresh: the folder may hold the plots of an earlier comparison. */
static void show(stg_page *page, stg_plot *plot, const json_t *entry, const char *topic)
{
    const stg_phrase ending = stg_phrase_of(".compared-%s.svg", topic);
    stg_page_plot(page, plot, stg_entry_file(entry, "plots/", ending.text).text);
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
    stg_plot plot = {.title = "The density's error",
                     .x = {.label = "mesh size h", .scale = STG_LOG},
                     .y = {.label = "L¹ error", .scale = STG_LOG}};
    add_density_errors(&plot, before, "before");
    add_density_errors(&plot, after, "after");
    if (plot.series_count > 0)
        show(page, &plot, after, "errors");
}

/* A field without an order has errors at round-off, whose ratio means nothing. */
static void show_growth(stg_page *page, const json_t *before, const json_t *after)
{
    stg_plot plot = {.title = "The change in each error",
                     .x = {.label = "mesh size h", .scale = STG_LOG},
                     .y = {.label = "per cent (above 0 is worse)"}};
    for (int f = 0; f < STG_REPORTED_FIELDS; f++) {
        const char *key = stg_reported_fields[f].key;
        const double old = order_of(before, key), new = order_of(after, key);
        if (isnan(old) || isnan(new))
            continue;
        stg_plot_series(&plot, STG_MARKED_LINE, "%s: order %.2f → %.2f",
                        stg_reported_fields[f].symbol, old, new);
        for (int level = 0; !isnan(size_at(after, level)); level++)
            stg_plot_point(&plot, size_at(after, level),
                           100 * (error_at(after, level, key) / error_at(before, level, key) - 1));
    }
    if (plot.series_count == 0)
        return;
    stg_plot_level(&plot, 0, "");
    show(page, &plot, after, "growth");
}

/* Dots, as the cells of a 2D or 3D mesh come in no order along the tube. */
static void add_profile(stg_plot *plot, const json_t *profile, const char *side)
{
    if (!profile)
        return;
    stg_plot_series(plot, STG_DOTS, "%s", side);
    stg_plot_arrays(plot, json_object_get(profile, "x"), json_object_get(profile, "rho"));
}

static void show_profiles(stg_page *page, const json_t *before, const json_t *after)
{
    const json_t *profile = json_object_get(stg_entry_run(after), "profile");
    if (!profile)
        return;
    stg_plot plot = stg_profile_plot("The finest level", profile, &stg_reported_fields[0]);
    add_profile(&plot, json_object_get(stg_entry_run(before), "profile"), "before");
    add_profile(&plot, profile, "after");
    stg_plot_exact(&plot, profile, "rho");
    show(page, &plot, after, "rho");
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
    stg_plot plot = {.title = stg_json_text(cost, "name"),
                     .x = {.label = "seconds of stepping", .scale = STG_LOG},
                     .y = {.label = "L¹ error of ρ", .scale = STG_LOG}};
    for (size_t i = 0; i < 2; i++) {
        const json_t *side = json_array_get(json_object_get(cost, "sides"), i);
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", stg_json_text(side, "scheme"));
        stg_plot_arrays(&plot, json_object_get(side, "seconds"), json_object_get(side, "error"));
    }
    stg_page_plot(page, &plot, stg_phrase_of("plots/cost-%zu.svg", index + 1).text);
}
