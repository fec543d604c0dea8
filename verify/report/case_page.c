#include "verify/report/field.h"
#include "verify/report/figures.h"
#include "verify/report/sections.h"
#include "verify/report/table.h"
#include "verify/study/folder.h"
#include "verify/study/results.h"

void stg_show_build(stg_page *page, const json_t *build)
{
    if (build)
        stg_html(page,
                 "<p class=\"note\">stagger %s, revision <code>%s</code>, built by %s with "
                 "<code>%s</code></p>\n",
                 stg_json_text(build, "version"), stg_json_text(build, "revision"),
                 stg_json_text(build, "compiler"), stg_json_text(build, "flags"));
}

static void show_verdict(stg_page *page, const json_t *entry)
{
    const bool passed = stg_results_case_passed(entry);
    if (!json_is_object(json_object_get(entry, "record")))
        stg_page_verdict(page, "fail", "Missing", stg_json_text(entry, "missing"));
    else if (stg_entry_is_control(entry))
        stg_page_verdict(page, passed ? "pass" : "fail", passed ? "Caught" : "Not caught",
                         "This case is a control: it is wrong on purpose, and a check must fail.");
    else
        stg_page_verdict(page, passed ? "pass" : "fail", passed ? "Pass" : "Fail", "");
}

static void show_setting(stg_page *page, const json_t *run)
{
    stg_html(page,
             "<p>Problem <b>%s</b> on %s, with the <b>%s</b> scheme, viscosity α = %g and the "
             "source %s, in %s.</p>\n",
             stg_json_text(run, "case.problem"), stg_run_mesh(run).text,
             stg_json_text(run, "case.scheme"), stg_json_number(run, "case.viscosity"),
             stg_json_text(run, "case.source"), stg_json_text(run, "build.precision"));
}

static void show_runs(stg_page *page, json_t *record)
{
    static const stg_column columns[] = {
        {"cells", "cells", NULL, "cells", STG_AS_WHOLE},
        {"h", "h", NULL, "h", STG_AS_SCIENTIFIC},
        {"theta1", "θ₁", NULL, "theta1", STG_AS_FIXED},
        {"theta2", "θ₂", NULL, "theta2", STG_AS_FIXED},
        {"steps", "steps", NULL, "steps", STG_AS_WHOLE},
        {"dt", "δt", NULL, "dt", STG_AS_SCIENTIFIC},
        {"rho", "min ρ", NULL, "min.rho", STG_AS_SCIENTIFIC},
        {"e", "min e", NULL, "min.e", STG_AS_SCIENTIFIC},
        {"R", "min R", NULL, "min.R", STG_AS_SCIENTIFIC},
        {"mass", "mass drift", NULL, "drift.mass", STG_AS_SCIENTIFIC},
        {"energy", "energy drift", NULL, "drift.energy", STG_AS_SCIENTIFIC},
        {"seconds", "seconds", NULL, "seconds", STG_AS_FIXED},
        {0}};
    json_t *levels = json_object_get(record, "levels");
    json_t *rows = levels ? json_incref(levels) : json_pack("[O]", record);
    stg_table_show(page, columns, rows);
    stg_page_table_end(page);
    json_decref(rows);
    if (json_object_get(record, "errors"))
        stg_html(page, "<p>L¹ errors: ρ %.2e, u %.2e, p %.2e, e %.2e.</p>\n",
                 stg_json_number(record, "errors.rho"), stg_json_number(record, "errors.u"),
                 stg_json_number(record, "errors.p"), stg_json_number(record, "errors.e"));
    if (json_object_get(record, "margins"))
        stg_html(page,
                 "<p>Share of the time step conditions that is left: %.2f for R ≥ 0, and "
                 "%.2f for ρ, e &gt; 0.</p>\n",
                 stg_json_number(record, "margins.remainder"),
                 stg_json_number(record, "margins.positivity"));
}

static void show_figures(stg_page *page, const json_t *entry)
{
    stg_figure_errors(page, entry);
    stg_figure_minima(page, entry);
    /* The identities are about balances, so their pages do without pictures of the flow. */
    if (stg_text_is(entry, "record.kind", "identities") && stg_results_case_passed(entry))
        return;
    for (int f = 0; f < STG_REPORTED_FIELDS; f++)
        stg_figure_profile(page, entry, &stg_reported_fields[f]);
    stg_figure_field(page, entry, "rho", "density");
    if (!stg_run_is_strip(stg_entry_run(entry))) {
        stg_figure_field(page, entry, "rho_error", "error of the density");
        stg_figure_field(page, entry, "p", "pressure");
        stg_figure_field(page, entry, "speed", "speed");
    }
}

static void show_mesh(stg_page *page, const json_t *entry)
{
    const json_t *record = json_object_get(entry, "record");
    stg_html(page, "<p>%.0f cells and %.0f faces, with h = %.3g, θ₁ = %.3g and θ₂ = %.3g.</p>\n",
             stg_json_number(record, "cells"), stg_json_number(record, "faces"),
             stg_json_number(record, "h"), stg_json_number(record, "theta1"),
             stg_json_number(record, "theta2"));
    stg_page_field(page, json_object_get(record, "field"), NULL, stg_json_text(entry, "name"),
                   stg_entry_file(entry, "plots/", ".cells.svg").text);
}

static void show_links(stg_page *page, const json_t *entry)
{
    const stg_phrase record = stg_phrase_of("records/%s", stg_json_text(entry, "file"));
    stg_html(page, "<nav><a href=\"index.html\">The whole report</a>");
    if (stg_text_is(entry, "record.kind", "claims"))
        stg_html(page, "<a href=\"claims.html\">The claims, with their plots</a>");
    if (stg_is_file(stg_path_in(page->site.folder, record.text).text))
        stg_html(page, "<a href=\"%s\">This case's record (JSON)</a>", record.text);
    stg_html(page, "</nav>\n");
}

stg_status stg_case_page_write(const json_t *entry, const stg_site *site, stg_error *error)
{
    stg_page page;
    json_t *record = json_object_get(entry, "record");
    const json_t *checks = json_object_get(record, "checks");
    STG_PROPAGATE(stg_page_open(&page, site, stg_entry_file(entry, "", ".html").text,
                                stg_json_text(entry, "name"), error));
    show_links(&page, entry);
    show_verdict(&page, entry);
    stg_page_failures(&page, checks);
    stg_entry_command(&page, entry);
    stg_entry_caveat(&page, entry);
    if (stg_entry_run(entry)) {
        show_setting(&page, record);
        stg_show_levels(&page, entry);
        show_runs(&page, record);
        show_figures(&page, entry);
    } else if (stg_text_is(record, "kind", "mesh")) {
        show_mesh(&page, entry);
    }
    if (checks)
        stg_html(&page, "<h2>Checks</h2>\n");
    stg_page_checks(&page, checks);
    stg_show_build(&page, json_object_get(record, "build"));
    return stg_page_close(&page, error);
}
