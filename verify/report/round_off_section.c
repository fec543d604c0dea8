/* The same run in several precisions: round-off falls with epsilon, and a truncation error stays.
 */
#include <math.h>

#include "verify/check.h"
#include "verify/report/figures.h"
#include "verify/report/sections.h"

/*
 * Round-off gives the slope 1 and a truncation error 0. The smallest step, from double to x87's
 * long double, is a factor of 2048, so this limit lets the worst case scatter by a factor of 4.6.
 */
static const double least_slope = 0.8;

static double epsilon_of(const json_t *entry)
{
    return stg_json_number(entry, "record.build.epsilon");
}

/* Relative to the terms of the balance. */
static double residual_of(const json_t *entry, const json_t *check)
{
    return stg_json_number(check, "value") * epsilon_of(entry);
}

static double worst_of(const json_t *entry)
{
    return residual_of(entry, stg_worst_residual(json_object_get(entry, "record")));
}

/* The same run in the next precision that is coarser (direction 1) or finer (-1), or NULL. */
static const json_t *neighbour(const json_t *cases, const json_t *entry, double direction)
{
    static const char *const same_run[] = {"record.case", "record.h", NULL};
    const json_t *nearest = NULL;
    for (size_t i = 0; stg_entry_is(entry, "identities") && i < json_array_size(cases); i++) {
        const json_t *other = json_array_get(cases, i);
        const double place = direction * epsilon_of(other);
        if (stg_entry_is(other, "identities") && place > direction * epsilon_of(entry) &&
            stg_agree(entry, other, same_run) &&
            (!nearest || place < direction * epsilon_of(nearest)))
            nearest = other;
    }
    return nearest;
}

bool stg_has_other_precision(const json_t *cases, const json_t *entry)
{
    return neighbour(cases, entry, 1) || neighbour(cases, entry, -1);
}

static void judge(const json_t *coarse, const json_t *fine, json_t *checks)
{
    const double slope =
        log(worst_of(coarse) / worst_of(fine)) / log(epsilon_of(coarse) / epsilon_of(fine));
    const stg_phrase name =
        stg_phrase_of("%.200s: falls-with-epsilon", stg_json_text(fine, "name"));
    json_t *check = stg_check_at_least(checks, name.text, slope, least_slope);
    json_object_set(check, "case", json_object_get(fine, "name"));
    stg_check_detail(check, "the worst residual goes from %.2g in %s to %.2g in %s",
                     worst_of(coarse), stg_json_text(coarse, "record.build.precision"),
                     worst_of(fine), stg_json_text(fine, "record.build.precision"));
}

json_t *stg_round_off_checks(const json_t *cases)
{
    json_t *checks = json_array();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *coarser = neighbour(cases, entry, 1);
        if (coarser)
            judge(coarser, entry, checks);
    }
    return checks;
}

static void show_series(stg_page *page, const json_t *cases, const json_t *coarsest)
{
    static const char *const shown[] = {"mass",           "internal-energy",   "momentum",
                                        "kinetic-energy", "primal-convection", "total-energy"};
    const json_t *record = json_object_get(coarsest, "record");
    const stg_phrase title =
        stg_phrase_of("%s on %s", stg_json_text(record, "case.problem"), stg_run_mesh(record).text);
    stg_plot plot = {.title = title.text,
                     .x = {.label = "machine epsilon", .scale = STG_LOG},
                     .y = {.label = "worst relative residual", .scale = STG_LOG}};
    for (size_t s = 0; s < sizeof shown / sizeof *shown; s++) {
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", shown[s]);
        for (const json_t *entry = coarsest; entry; entry = neighbour(cases, entry, -1)) {
            const json_t *check = stg_check_find(stg_json_at(entry, "record.checks"), shown[s]);
            stg_plot_point(&plot, epsilon_of(entry), residual_of(entry, check));
        }
    }
    stg_plot_slope(&plot, 1);
    stg_figure_show(page, &plot, coarsest, "round-off");
}

void stg_section_round_off(stg_page *page, const json_t *cases)
{
    stg_html(page, "<p class=\"note\">The same runs, with the scheme and the checker built in "
                   "several precisions. The residuals must fall with the machine epsilon, at slope "
                   "1. A truncation error would stay where it is, at slope 0.</p>\n");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (!neighbour(cases, entry, 1) && neighbour(cases, entry, -1))
            show_series(page, cases, entry);
    }
    json_t *checks = stg_round_off_checks(cases);
    stg_page_checks(page, checks);
    json_decref(checks);
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (stg_has_other_precision(cases, entry))
            stg_entry_command(page, entry);
    }
}
