#include <math.h>

#include "verify/check.h"
#include "verify/report/figures.h"
#include "verify/report/sections.h"
#include "verify/report/table.h"

static bool is_round_off(const json_t *order)
{
    return json_is_true(json_object_get(order, "round_off"));
}

static const json_t *order_check(const json_t *record, const char *key, const char *ending)
{
    return stg_check_find(json_object_get(record, "checks"),
                          stg_phrase_of("order-%s%s", key, ending).text);
}

static const char *tone_of(const json_t *record, const char *key)
{
    const json_t *check = order_check(record, key, "");
    if (stg_text_is(check, "status", "fail") ||
        stg_text_is(order_check(record, key, "-last"), "status", "fail"))
        return "fail";
    return stg_text_is(check, "status", "skip") ? "skip" : "";
}

static void show_order(stg_page *page, const json_t *record, const char *key, int span)
{
    const json_t *order = stg_member(record, "orders", key);
    const json_t *check = order_check(record, key, "");
    stg_html(page, "<td class=\"n %s\" colspan=\"%d\" title=\"%s\">", tone_of(record, key), span,
             stg_json_text(check, "reason"));
    if (is_round_off(order)) {
        stg_html(page, "<span class=\"note\">round-off</span></td>");
        return;
    }
    stg_html(page, "<b>%.2f</b><span class=\"mark\">%s%s</span><small>± %.2f (%.2g)</small></td>",
             stg_json_number(order, "value"),
             json_is_false(json_object_get(order, "asymptotic")) ? "*" : "",
             stg_text_is(check, "status", "skip") ? "†" : "",
             (stg_json_number(order, "high") - stg_json_number(order, "low")) / 2,
             stg_json_number(order, "expected"));
}

void stg_section_orders(stg_page *page, const json_t *cases)
{
    stg_html(
        page,
        "<p class=\"note\">The order of each L¹ error, fitted over all levels, ± its 95%% "
        "interval; in brackets, the order that theory gives a first-order scheme. "
        "* Not yet in the asymptotic range. † Not judged: the case's page says why. "
        "The verdict rests on the three finest levels; cells and error are the finest's.</p>\n");
    stg_page_table(page, "|case|>levels|>cells|>error of ρ|>order of ρ|>order of u|>order of p|"
                         ">order of e");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *record = json_object_get(entry, "record");
        const json_t *run = stg_entry_run(entry);
        if (!stg_entry_is(entry, "converge"))
            continue;
        stg_entry_row(page, entry);
        stg_html(page, "<td class=\"n\">%zu</td><td class=\"n\">%.0f</td><td class=\"n\">%.2e</td>",
                 json_array_size(json_object_get(record, "levels")), stg_json_number(run, "cells"),
                 stg_json_number(run, "errors.rho"));
        for (int f = 0; f < STG_REPORTED_FIELDS; f++)
            show_order(page, record, stg_reported_fields[f].key, 1);
        stg_html(page, "</tr>\n");
    }
    stg_page_table_end(page);
}

/* Each level, with the orders between it and the level before. */
static json_t *level_rows(const json_t *record)
{
    const json_t *levels = json_object_get(record, "levels");
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(levels); i++) {
        json_t *level = json_array_get(levels, i);
        const json_t *coarser = i > 0 ? json_array_get(levels, i - 1) : NULL;
        const double refinement = stg_json_number(coarser, "h") / stg_json_number(level, "h");
        json_t *row = json_pack("{sO}", "level", level);
        for (int f = 0; f < STG_REPORTED_FIELDS; f++) {
            const char *key = stg_reported_fields[f].key;
            const double gain =
                stg_member_number(coarser, "errors", key) / stg_member_number(level, "errors", key);
            if (!is_round_off(stg_member(record, "orders", key)))
                json_object_set_new(row, key, stg_json_real(log(gain) / log(refinement)));
        }
        json_array_append_new(rows, row);
    }
    return rows;
}

void stg_show_levels(stg_page *page, const json_t *entry)
{
    static const stg_column columns[] = {
        {"cells", "cells", "cells", "level.cells", STG_AS_WHOLE},
        {"h", "h", "$h$", "level.h", STG_AS_SCIENTIFIC},
        {"error_rho", "error of ρ", "error of $\\rho$", "level.errors.rho", STG_AS_SCIENTIFIC},
        {"order_rho", "order", "order", "rho", STG_AS_FIXED},
        {"error_u", "error of u", "error of $u$", "level.errors.u", STG_AS_SCIENTIFIC},
        {"order_u", "order", "order", "u", STG_AS_FIXED},
        {"error_p", "error of p", "error of $p$", "level.errors.p", STG_AS_SCIENTIFIC},
        {"order_p", "order", "order", "p", STG_AS_FIXED},
        {"error_e", "error of e", "error of $e$", "level.errors.e", STG_AS_SCIENTIFIC},
        {"order_e", "order", "order", "e", STG_AS_FIXED},
        {0}};
    const json_t *record = json_object_get(entry, "record");
    if (!stg_text_is(record, "kind", "converge"))
        return;
    json_t *rows = level_rows(record);
    stg_table_show(page, columns, rows);
    stg_html(page, "<tr><td colspan=\"2\">fitted (expected)</td>");
    for (int f = 0; f < STG_REPORTED_FIELDS; f++)
        show_order(page, record, stg_reported_fields[f].key, 2);
    stg_html(page, "<td>");
    stg_table_export(page, columns, rows, stg_entry_file(entry, "tables/", "").text);
    stg_html(page, "</td></tr>\n");
    stg_page_table_end(page);
    json_decref(rows);
}

static bool same_problem(const json_t *a, const json_t *b)
{
    return stg_agree(a, b, (const char *const[]){"record.case.problem", NULL});
}

/* A problem is shown by its first `converge` case, or else by its first run. */
static bool stands_for_its_problem(const json_t *cases, size_t index)
{
    const json_t *entry = json_array_get(cases, index);
    const json_t *best = NULL;
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *other = json_array_get(cases, i);
        if (!stg_entry_run(other) || stg_entry_is_control(other) || !same_problem(entry, other))
            continue;
        if (!best || (stg_entry_is(other, "converge") && !stg_entry_is(best, "converge")))
            best = other;
    }
    return best == entry;
}

/* Links to the cases that agree with this one at `path`, but for one that may be left out. */
static void list_alike(stg_page *page, const json_t *cases, const json_t *entry, const char *path,
                       const json_t *left_out)
{
    const char *separator = left_out ? "Also: " : "";
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *other = json_array_get(cases, i);
        if (other == left_out || !stg_agree(entry, other, (const char *const[]){path, NULL}))
            continue;
        stg_html(page, "%s", separator);
        stg_entry_link(page, other);
        separator = " · ";
    }
}

void stg_section_weaknesses(stg_page *page, const json_t *cases)
{
    static const char path[] = "record.case.caveat";
    stg_html(page, "<p class=\"note\">The scheme is known to do badly here, whether or not these "
                   "cases pass.</p>\n");
    stg_page_table(page, "problem|what goes wrong");
    json_t *listed = json_object();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const char *caveat = stg_json_text(entry, path);
        if (!*caveat || json_object_get(listed, caveat))
            continue;
        json_object_set_new(listed, caveat, json_true());
        stg_html(page, "<tr><td><b>%s</b></td><td>%s<br><small>",
                 stg_json_text(entry, "record.case.problem"), caveat);
        list_alike(page, cases, entry, path, NULL);
        stg_html(page, "</small></td></tr>\n");
    }
    json_decref(listed);
    stg_page_table_end(page);
}

static void show_problem(stg_page *page, const json_t *cases, const json_t *entry)
{
    const json_t *run = stg_entry_run(entry);
    const bool has_profile = json_object_get(run, "profile");
    stg_html(page, "<h3>");
    stg_entry_link(page, entry);
    stg_html(page, " ");
    stg_entry_badge(page, entry);
    stg_html(page, "</h3>\n");
    stg_entry_command(page, entry);
    stg_entry_caveat(page, entry);
    stg_show_levels(page, entry);
    stg_figure_errors(page, entry);
    stg_figure_profile(page, entry, &stg_reported_fields[0]);
    if (stg_run_is_strip(run) || !json_object_get(run, "field"))
        stg_figure_profile(page, entry, &stg_reported_fields[1]);
    else
        stg_figure_field(page, entry, "rho", "density");
    if (!has_profile)
        stg_figure_field(page, entry, "rho_error", "error of the density");
    stg_html(page, "<p class=\"note\">");
    list_alike(page, cases, entry, "record.case.problem", entry);
    stg_html(page, "</p>\n");
}

void stg_section_problems(stg_page *page, const json_t *cases)
{
    stg_html(page, "<p class=\"note\">One case for each problem. Errors are L¹ norms per unit "
                   "volume, against exact cell means.</p>\n");
    for (size_t i = 0; i < json_array_size(cases); i++)
        if (stands_for_its_problem(cases, i))
            show_problem(page, cases, json_array_get(cases, i));
}
