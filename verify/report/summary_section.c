/* The head of the report, and its plain lists of cases. */
#include <string.h>

#include "verify/check.h"
#include "verify/report/sections.h"
#include "verify/study/results.h"

static void count_cases(const json_t *cases, size_t *failed, size_t *missing)
{
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (!json_is_object(json_object_get(entry, "record")))
            ++*missing;
        else if (!stg_results_case_passed(entry))
            ++*failed;
    }
}

void stg_show_verdict(stg_page *page, const json_t *cases, const json_t *checks)
{
    size_t failures = 0;
    size_t skips = 0;
    size_t failed = 0;
    size_t missing = 0;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        failures += stg_check_failed(json_array_get(checks, i));
        skips += stg_text_is(json_array_get(checks, i), "status", "skip");
    }
    count_cases(cases, &failed, &missing);
    const size_t made = json_array_size(checks) - skips;
    if (stg_checks_pass(checks))
        stg_page_verdict(page, "pass", "Pass",
                         stg_phrase_of("Cases: %zu. Checks: all %zu hold; %zu more were skipped.",
                                       json_array_size(cases), made, skips)
                             .text);
    else
        stg_page_verdict(page, "fail", "Fail",
                         stg_phrase_of("Cases: %zu failed and %zu missing, of %zu. Checks: %zu "
                                       "failed, of %zu.",
                                       failed, missing, json_array_size(cases), failures, made)
                             .text);
}

/* The case's failed checks, without its name before theirs. */
static json_t *failures_of(const json_t *entry, const json_t *checks)
{
    const char *name = stg_json_text(entry, "name");
    json_t *failures = json_array();
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (!stg_check_failed(check) || !stg_text_is(check, "case", name))
            continue;
        json_t *copy = json_deep_copy(check);
        const char *whole = stg_json_text(check, "name");
        if (strlen(whole) > strlen(name) + strlen(": "))
            json_object_set_new(copy, "name", stg_json_string(whole + strlen(name) + strlen(": ")));
        json_array_append_new(failures, copy);
    }
    return failures;
}

void stg_show_failures(stg_page *page, const json_t *cases, const json_t *checks)
{
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        json_t *failures = failures_of(entry, checks);
        if (json_array_size(failures) > 0) {
            stg_html(page, "<h3>");
            stg_entry_link(page, entry);
            stg_html(page, "</h3>\n");
            if (json_is_object(json_object_get(entry, "record")))
                stg_page_failures(page, failures);
            else
                stg_html(page, "<p class=\"callout fail\"><b>No result:</b> %s</p>\n",
                         stg_json_text(entry, "missing"));
            stg_entry_command(page, entry);
        }
        json_decref(failures);
    }
}

static void show_failed_names(stg_page *page, const json_t *checks)
{
    enum { LISTED = 4 };
    size_t failures = 0;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (stg_check_failed(check) && failures++ < LISTED)
            stg_html(page, "<code>%s</code> = %.3g, needs %s %.3g<br>",
                     stg_json_text(check, "name"), stg_json_number(check, "value"),
                     stg_json_text(check, "relation"), stg_json_number(check, "limit"));
    }
    if (failures > LISTED)
        stg_html(page, "and %zu more", failures - LISTED);
}

void stg_section_controls(stg_page *page, const json_t *cases)
{
    stg_html(page, "<p class=\"note\">These cases are wrong on purpose, to show that the checks "
                   "can fail. One that no check catches fails the report.</p>\n");
    stg_page_table(page, "|case|caught by|command");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        if (!stg_entry_is_control(entry))
            continue;
        stg_entry_row(page, entry);
        stg_html(page, "<td class=\"name\">");
        show_failed_names(page, stg_json_at(entry, "record.checks"));
        stg_html(page, "</td><td>");
        stg_entry_command(page, entry);
        stg_html(page, "</td></tr>\n");
    }
    stg_page_table_end(page);
}

void stg_section_claims(stg_page *page, const json_t *cases)
{
    stg_html(page, "<p><a href=\"claims.html\"><b>The claims page</b></a> has each statement of "
                   "the paper with its experiment, its control and its command.</p>\n");
    stg_page_table(page, "|claim|source|statement");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        const json_t *claims = stg_json_at(entry, "record.claims");
        for (size_t c = 0; stg_entry_is(entry, "claims") && c < json_array_size(claims); c++) {
            const json_t *claim = json_array_get(claims, c);
            const char *tone = stg_check_failed(claim) ? "fail" : stg_json_text(claim, "status");
            stg_html(page, "<tr><td>");
            stg_page_badge(page, tone, tone);
            stg_html(page, "</td><td class=\"name\"><a href=\"claims.html#%s\">%s</a></td>",
                     stg_json_text(claim, "name"), stg_json_text(claim, "name"));
            stg_html(page, "<td class=\"name\">%s</td><td>%s</td></tr>\n",
                     stg_json_text(claim, "source"), stg_json_text(claim, "statement"));
        }
    }
    stg_page_table_end(page);
}

void stg_section_cases(stg_page *page, const json_t *cases)
{
    stg_page_table(page, "|case|>seconds|command");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *entry = json_array_get(cases, i);
        stg_entry_row(page, entry);
        stg_html(page, "<td class=\"n\">%.1f</td><td>", stg_json_number(entry, "seconds"));
        stg_entry_command(page, entry);
        stg_html(page, "</td></tr>\n");
    }
    stg_page_table_end(page);
}
