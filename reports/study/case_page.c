/* The page of one case: what decided its verdict, its figures, its plots, and all its checks. */
#include "base/folder.h"
#include "reports/draw/symbols.h"
#include "reports/study/levels.h"
#include "reports/study/sections.h"
#include "verify/study/extremes.h"

bool stg_show_case_plot(stg_page *page, const json_t *view, const char *topic)
{
    const stg_phrase file = stg_plot_file(view, topic);
    if (!stg_is_file(stg_path_in(page->batch.site.folder, file.text).text))
        return false;
    if (!page->caption)
        stg_page_caption(page, view, "<a href=\"{page}\">The case</a> ·");
    stg_page_show(page, file.text,
                  stg_phrase_of("%.200s: %s", stg_json_text(view, "name"), topic).text);
    return true;
}

static void show_runs(stg_page *page, const json_t *view)
{
    static const stg_column columns[] = {{">cells", "{cells:.0f}"},
                                         {">largest diameter", "{h:.2e}"},
                                         {">θ₁", "{theta1:.2f}"},
                                         {">θ₂", "{theta2:.2f}"},
                                         {">steps", "{steps:.0f}"},
                                         {">δt", "{dt:.2e}"},
                                         {">seconds", "{seconds:.2f}"},
                                         {">least ρ", "{min.rho:.2e}"},
                                         {">least e", "{min.e:.2e}"},
                                         {">least R", "{min.R:.2e}"},
                                         {">mass drift", "{drift.mass:.1e}"},
                                         {">momentum drift", "{drift.momentum:.1e}"},
                                         {">energy drift", "{drift.energy:.1e}"},
                                         {0}};
    json_t *rows = stg_entry_runs(view);
    stg_html(page, view, "<h2>{?record.levels}The levels{:}The run{/}</h2>\n");
    stg_show_levels(page, view);
    stg_page_table(page, columns, rows, stg_table_name(view, "runs").text);
    json_decref(rows);
    stg_html(page, json_object_get(view, "record"),
             "{#kinetic_energy}<p>The kinetic energy goes from {start:.4g} to {end:.4g}.</p>\n{/}"
             "{#margins}<p>Share of the time step conditions that is left: {remainder:.2f} for "
             "R ≥ 0, and {positivity:.2f} for ρ, e &gt; 0.</p>\n{/}");
}

static void show_results(stg_page *page, const json_t *view)
{
    stg_show_fitted_orders(page, view);
    stg_show_own_extremes(page, view);
    stg_html(page, view,
             "{#worst}<p>The worst residual is <b>{value:.3g}</b> machine epsilons, in {name}; the "
             "limit is {limit}.</p>\n{/}"
             "{#record.errors}<p>Mean errors (L¹): density {rho:.2e}, velocity {u:.2e}, pressure "
             "{p:.2e}, internal energy {e:.2e}.</p>\n{/}"
             "<p>Problem <b>{record.case.problem}</b> on <a href=\"#mesh\">{mesh}</a>, "
             "{?record.case.solver}solved by "
             "<code>{record.case.solver}</code>{:}with the scheme <b>{scheme}</b>, the viscosity "
             "factor α = {record.case.viscosity}, in "
             "{record.build.precision}{/}.</p>\n" STG_COMMAND);
    stg_draw_convergence(page, view);
    /* The identities are about balances, so their pages do without pictures of the flow. */
    if (!stg_text_is(view, "record.kind", "identities") || json_object_get(view, "failures"))
        stg_draw_flow(page, view);
    stg_draw_minima(page, view);
    stg_show_own_mesh(page, view);
    show_runs(page, view);
}

static void show_causes(stg_page *page, const json_t *view)
{
    json_t *caught = stg_entry_is_control(view) ? stg_catching_checks(view) : NULL;
    stg_page_checks(page, view, json_object_get(view, "failures"), false,
                    stg_table_name(view, "failures").text);
    stg_html(page, caught, "{?.}<h2 id=\"caught\">What caught it</h2>\n{/}");
    stg_page_checks(page, view, caught, true, stg_table_name(view, "caught").text);
    stg_html(page, view,
             "{?run.output}<p>The solver's output ends with:</p>\n<pre "
             "class=\"output\">{run.output}</pre>\n{/}"
             "{?record.warning}<p class=\"callout warn\">{record.warning}</p>\n{/}" STG_CAVEAT);
    json_decref(caught);
}

stg_status stg_case_page_write(const json_t *view, const stg_site *site, stg_error *error)
{
    stg_page page;
    const json_t *record = json_object_get(view, "record");
    const stg_path kept =
        stg_path_in(stg_path_in(site->folder, "records").text, stg_json_text(view, "file"));
    const char *remark =
        stg_entry_is_control(view)
            ? "This case is a control: it is wrong on purpose, and a check must fail."
            : stg_json_text(record, "settle");
    STG_PROPAGATE(stg_page_open(&page, site, stg_json_text(view, "name"), error));
    json_object_set(page.frame, "build", json_object_get(record, "build"));
    stg_page_verdict(&page, stg_json_text(view, "tone"), stg_json_text(view, "status"),
                     json_is_object(record) ? remark : stg_json_text(view, "missing"));
    show_causes(&page, view);
    if (json_object_get(view, "run")) {
        show_results(&page, view);
    } else {
        stg_html(&page, view, STG_COMMAND);
    }
    if (stg_text_is(record, "kind", "mesh")) {
        const size_t start = stg_page_length(&page);
        stg_html(&page, record,
                 "<p>{cells:.0f} cells and {faces:.0f} faces, with a largest diameter of {h:.3g}, "
                 "θ₁ = {theta1:.3g} and θ₂ = {theta2:.3g}.</p>\n");
        stg_page_explain(&page, start);
        stg_show_mesh(&page, view);
    }
    stg_html(&page, view,
             "{?record.claims}{?control}{:}<p><a href=\"claims.html\">The claims, with their "
             "plots</a></p>\n{/}{/}"
             "{?record.checks}<h2>All its checks</h2>\n{/}");
    stg_page_checks(&page, view, json_object_get(record, "checks"), stg_entry_is_control(view),
                    stg_table_name(view, "checks").text);
    if (stg_is_file(kept.text))
        stg_html(&page, view, "<p><a href=\"records/{file}\">This case's record (JSON)</a></p>\n");
    return stg_page_close(&page, stg_json_text(view, "page"), error);
}
