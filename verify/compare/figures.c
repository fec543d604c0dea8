#include "verify/compare/figures.h"

#include <math.h>

#include "verify/report/figures.h"

void stg_figure_distances(stg_page *page, const json_t *cases)
{
    static const char *const verdicts[] = {"round-off", "changed", "broken"};
    /* A count that moved is infinitely far from rounding. */
    const double ceiling = 1e16;
    stg_plot plot = {.title = "How far each case moved",
                     .x = {"case, as numbered below"},
                     .y = {"difference / what rounding explains", STG_LOG},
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

static double value_of(const json_t *entry, stg_phrase path)
{
    const json_t *value = stg_member(entry, "values", path.text);
    return json_is_number(value) ? json_number_value(value) : (double)NAN;
}

static void add_errors(stg_plot *plot, const json_t *entry, const char *field)
{
    double h = 0;
    for (int level = 0; !isnan(h = value_of(entry, stg_phrase_of("levels.%d.h", level))); level++)
        stg_plot_point(plot, h,
                       value_of(entry, stg_phrase_of("levels.%d.errors.%s", level, field)));
}

void stg_figure_both_errors(stg_page *page, const json_t *before, const json_t *after)
{
    stg_plot plot = {.title = stg_json_text(after, "name"),
                     .x = {"mesh size h", STG_LOG},
                     .y = {"L¹ error", STG_LOG}};
    const char *label = "before";
    for (int pass = 0; pass < 2; pass++) {
        for (int f = 0; f < STG_REPORTED_FIELDS; f++) {
            const stg_reported_field *field = &stg_reported_fields[f];
            const stg_phrase order = stg_phrase_of("orders.%s.value", field->key);
            const double old = value_of(before, order), new = value_of(after, order);
            if (isnan(new) || (pass == 1 && isnan(old)))
                continue;
            if (pass == 1) {
                stg_plot_series(&plot, STG_GUIDE_LINE, "%s", label);
                label = "";
            } else if (isnan(old)) {
                stg_plot_series(&plot, STG_MARKED_LINE, "%s: order %.2f", field->symbol, new);
            } else {
                stg_plot_series(&plot, STG_MARKED_LINE, "%s: %.2f → %.2f", field->symbol, old, new);
            }
            add_errors(&plot, pass == 0 ? after : before, field->key);
        }
    }
    if (plot.series_count > 0)
        stg_figure_show(page, &plot, after, "errors");
}

static void add_profile(stg_plot *plot, const json_t *profile, const char *label)
{
    stg_plot_series(plot, STG_DOTS, "%s", label);
    stg_plot_arrays(plot, json_object_get(profile, "x"), json_object_get(profile, "rho"));
}

void stg_figure_both_profiles(stg_page *page, const json_t *before, const json_t *after)
{
    const json_t *old = json_object_get(stg_entry_run(before), "profile");
    const json_t *new = json_object_get(stg_entry_run(after), "profile");
    if (!new)
        return;
    stg_plot plot = stg_profile_plot(stg_json_text(after, "name"), new, &stg_reported_fields[0]);
    add_profile(&plot, new, "after");
    if (old)
        add_profile(&plot, old, "before");
    stg_plot_exact(&plot, new, "rho");
    stg_figure_show(page, &plot, after, "rho");
}

void stg_figure_cost(stg_page *page, const json_t *cost, size_t index)
{
    stg_plot plot = {.title = stg_json_text(cost, "name"),
                     .x = {"seconds of stepping", STG_LOG},
                     .y = {"L¹ error of ρ", STG_LOG}};
    for (size_t i = 0; i < 2; i++) {
        const json_t *side = json_array_get(json_object_get(cost, "sides"), i);
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", stg_json_text(side, "scheme"));
        stg_plot_arrays(&plot, json_object_get(side, "seconds"), json_object_get(side, "error"));
    }
    stg_page_plot(page, &plot, stg_phrase_of("plots/cost-%zu.svg", index + 1).text);
}
