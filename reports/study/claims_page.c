/* The page on the paper's claims, with an anchor for each claim's name. */
#include <stdlib.h>
#include <string.h>

#include "reports/study/sections.h"
#include "verify/claims/claims.h"
#include "verify/record/check.h"

static const char *const sides[2] = {"experiment", "control"};

static stg_axis axis_of(const json_t *figure, const char *name)
{
    const json_t *axis = json_object_get(figure, name);
    return (stg_axis){stg_json_text(axis, "label"), stg_flag(axis, "log"), 0, 0};
}

static stg_plot plot_of(const json_t *figure, const char *subtitle)
{
    enum { MOST_MARKS = 12 };
    stg_plot plot = {stg_json_text(figure, "title"), subtitle, .x = axis_of(figure, "x"),
                     .y = axis_of(figure, "y")};
    const char *label = NULL;
    json_t *y = NULL;
    STG_EACH (series, json_object_get(figure, "series")) {
        const json_t *x = json_object_get(series, "x");
        stg_plot_series(&plot, json_array_size(x) > MOST_MARKS ? STG_LINE : STG_MARKED_LINE, "%s",
                        stg_json_text(series, "label"));
        stg_plot_arrays(&plot, x, json_object_get(series, "y"));
    }
    json_object_foreach (json_object_get(figure, "marks"), label, y) {
        stg_plot_level(&plot, json_number_value(y), label);
    }
    return plot;
}

/* The two sides' figures share a range, so that a stall looks flat beside a decay. */
static void show_figures(stg_page *page, const json_t *claim, size_t number, bool control)
{
    const stg_phrase subtitle =
        stg_phrase_of("%s: the %s", stg_json_text(claim, "name"), sides[control]);
    const char *key = NULL;
    json_t *figure = NULL;
    size_t row = 0;
    json_object_foreach (stg_json_at(claim, "experiment.figures"), key, figure) {
        stg_plot pair[2] = {plot_of(figure, subtitle.text),
                            plot_of(stg_member(claim, "control.figures", key), subtitle.text)};
        stg_plots_share_y(&pair[0], &pair[1]);
        stg_page_plot(
            page, &pair[control],
            stg_phrase_of("plots/claim-%zu-%zu-%s.svg", number, row++, sides[control]).text);
        free(pair[!control].data);
    }
}

static int failures_in(const json_t *checks)
{
    int count = 0;
    STG_EACH (check, checks)
        count += stg_recorded_failed(check);
    return count;
}

static void show_checks(stg_page *page, const json_t *claim, size_t number, bool control)
{
    enum { MOST_ROWS_OPEN = 7 };
    const stg_column columns[] = {{"check", "{name}<br><small>{detail:prose}</small>"},
                                  {"status", control ? STG_CONTROL_BADGE : STG_CHECK_BADGE},
                                  {">value", "{value:.3g}"},
                                  {">limit", STG_CHECK_LIMIT},
                                  {0}};
    const json_t *checks = stg_member(claim, sides[control], "checks");
    const int count = (int)json_array_size(checks), failed = failures_in(checks);
    stg_html_new(page,
                 json_pack("[b i i s]", count <= MOST_ROWS_OPEN || stg_recorded_failed(claim),
                           control ? failed : count - failed, count, control ? "fail" : "hold"),
                 "<details{?0} open{/}><summary>{1} of {2} checks {3}</summary>\n");
    stg_page_table(page, columns, checks,
                   stg_phrase_of("claims.%zu-%s", number, sides[control]).text);
    stg_html(page, NULL, "</details>\n");
}

static void show_claim(stg_page *page, const json_t *claim, size_t number)
{
    stg_html(page, claim,
             "<h2 id=\"{name}\">{name} " STG_CHECK_BADGE
             "</h2>\n<p><b>{source}.</b> {statement}</p>\n{?finding}<p class=\"callout skip\">"
             "<b>A correction.</b> {finding:prose}</p>\n{/}");
    stg_html(page, claim, STG_COMMAND "<div class=\"pair\">\n");
    for (int control = 0; control < 2; control++) {
        stg_html(page, claim,
                 control ? "<div><p><b>Control, which must fail.</b> {control.method}</p>\n<div>"
                         : "<div><p><b>Experiment.</b> {experiment.method}</p>\n<div>");
        show_figures(page, claim, number, control);
        stg_html(page, NULL, "</div>\n");
        show_checks(page, claim, number, control);
        stg_html(page, NULL, "</div>\n");
    }
    stg_html(page, NULL, "</div>\n");
}

/* A new array, in the paper's order. Names that this build lacks come first. */
static json_t *claims_of(const json_t *cases)
{
    json_t *claims = json_array();
    const char *name = NULL, *summary = NULL;
    STG_EACH (entry, cases)
        if (!stg_entry_is_control(entry))
            json_array_extend(claims, stg_json_at(entry, "record.claims"));
    for (int index = 0; stg_claim_entry(index, &name, &summary); index++)
        for (size_t i = 0, left = json_array_size(claims); left > 0; left--)
            if (!stg_text_is(json_array_get(claims, i), "name", name) ||
                json_array_append(claims, json_array_get(claims, i)) != 0 ||
                json_array_remove(claims, i) != 0)
                i++;
    return claims;
}

static void list_claims(stg_page *page, const json_t *claims)
{
    static const stg_column columns[] = {
        {"claim", "<a class=\"name\" href=\"#{name}\">{name}</a>"},
        {"verdict", STG_CHECK_BADGE},
        {"source", "<span class=\"name\">{source}</span>"},
        {"statement",
         "{statement}{?finding} <span class=\"badge skip\">corrects the paper</span>{/}"},
        {0}};
    stg_page_table(page, columns, claims, "claims");
}

/* A case that gave no record is known by its command. */
bool stg_is_on_claims_page(const json_t *views, const json_t *view)
{
    static const char command[] = "stagger claims";
    (void)views;
    return stg_entry_is(view, "claims") ||
           (!stg_entry_is_control(view) &&
            strncmp(stg_json_text(view, "command"), command, strlen(command)) == 0);
}

void stg_section_claims(stg_page *page, const json_t *views)
{
    json_t *claims = claims_of(views), *missing = json_array();
    STG_EACH (view, views)
        if (!stg_json_at(view, "record.claims.0"))
            json_array_append(missing, view);
    const int count = (int)json_array_size(claims), failed = failures_in(claims);
    const bool whole = json_array_size(missing) == 0;
    const bool passed = whole && failed == 0 && stg_text_is(page->frame, "verdict.tone", "pass");
    stg_page_verdict(page, passed ? "pass" : "fail", passed ? "Pass" : "Fail",
                     stg_phrase_of("%d of %d claims hold, with a control that fails.%s",
                                   count - failed, count, whole ? "" : " Others were not measured.")
                         .text);
    stg_html(page, missing, "{#.}<p class=\"callout fail\">{name}: {missing}</p>\n{/}");
    list_claims(page, claims);
    stg_html(page, NULL,
             "<p class=\"key\">In the statements K is a cell, σ a face with the area vector A, and "
             "ε a dual face. F is a mass flux, m the mass of a "
             "dual cell, ν a viscosity and γ the gas's exponent. e is the internal energy, R the "
             "kinetic energy that a face loses, and S the heat "
             "that a cell gets from it. h is the mesh size, and φ a smooth test function.</p>\n");
    stg_html(page, NULL,
             "<p>The paper is Herbin, Latché, Minjeaud and Therme, <i>Conservativity and weak "
             "consistency of a class of staggered finite volume methods for the Euler "
             "equations</i>. Meshes are random unless stated. A limit is judged by its rate in the "
             "cell size: the value is the less favourable of the end of its 95% interval and the "
             "rate on the finer meshes.</p>\n");
    STG_EACH (claim, claims)
        show_claim(page, claim, claim_at);
    json_decref(claims);
    json_decref(missing);
}
