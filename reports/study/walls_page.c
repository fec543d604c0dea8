/* The page "Meshes and walls": distorted meshes, the layer on a curved wall, and flows in 2D. */
#include "reports/draw/field.h"
#include "reports/study/curves.h"
#include "reports/study/sections.h"
#include "verify/measure/norms.h"
#include "verify/record/measurement.h"

typedef bool view_filter(const json_t *view);

static bool has_errors_by_mesh(const json_t *view)
{
    return stg_entry_is(view, "converge") && stg_json_at(view, "run.errors") &&
           !stg_refines_time(json_object_get(view, "record"));
}

static bool is_distorted_mesh(const json_t *view)
{
    return stg_entry_is(view, "mesh") && stg_json_at(view, "record.case.distort");
}

static bool is_distorted_study(const json_t *view)
{
    return has_errors_by_mesh(view) && stg_json_at(view, "record.case.distort");
}

static bool has_wall_layer(const json_t *view)
{
    return has_errors_by_mesh(view) && stg_flag(view, "run.flow.smooth") &&
           stg_flag(view, "run.flow.curved_wall");
}

/* No profile can show such a flow. */
static bool is_flow_in_2d(const json_t *view)
{
    return !stg_entry_is_control(view) && json_is_false(stg_json_at(view, "run.flow.smooth")) &&
           !stg_json_at(view, "run.profile") &&
           (stg_json_at(view, "run.pictures") || stg_json_at(view, "run.field"));
}

#define SAME_TASK                                                                 \
    "record.case.problem", "record.case.problem_digest", "record.case.dimension", \
        "record.case.mesh", "record.case.shape", "scheme"

/* True if the view runs the task of a distorted study on meshes that are not distorted. */
static bool is_undistorted_twin(const json_t *view, const json_t *distorted)
{
    return is_distorted_study(distorted) && has_errors_by_mesh(view) && !is_distorted_study(view) &&
           !stg_json_at(view, "record.case.aspect") &&
           stg_agree(view, distorted, (const char *const[]){SAME_TASK, NULL});
}

bool stg_is_on_walls_page(const json_t *views, const json_t *view)
{
    STG_EACH (other, views)
        if (is_undistorted_twin(view, other))
            return true;
    return is_distorted_mesh(view) || is_distorted_study(view) || has_wall_layer(view) ||
           is_flow_in_2d(view);
}

/* A new array. */
static json_t *those_of(const json_t *views, view_filter *fits)
{
    json_t *chosen = json_array();
    STG_EACH (view, views)
        if (fits(view))
            json_array_append(chosen, view);
    return chosen;
}

static void plot_distortions(stg_page *page, const json_t *studies, const stg_shown_field *field)
{
    const json_t *first = json_array_get(studies, json_array_size(studies) - 1);
    const stg_phrase title =
        stg_phrase_of("%s on %s meshes", stg_json_text(first, "record.case.problem"),
                      stg_json_text(first, "record.case.mesh"));
    const stg_phrase subject = stg_phrase_of("The error of the %s, by distortion", field->noun);
    stg_plot plot = {subject.text, title.text, .x = STG_LOG_AXIS("mesh size h"),
                     .y = STG_LOG_AXIS("L¹ error")};
    STG_EACH (view, studies) {
        const char *distortion = stg_json_text(view, "record.case.distort");
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", *distortion ? distortion : "none");
        stg_plot_errors(&plot, json_object_get(view, "record"), field->key, "mean_h");
    }
    stg_plot_slope(&plot, 1);
    stg_page_plot(page, &plot,
                  stg_plot_file(first, stg_phrase_of("distorted-%s", field->key).text).text);
}

/* Each group of studies gains, at its head, one of the same task that is not distorted. */
static void show_distorted_studies(stg_page *page, const json_t *views, const json_t *studies)
{
    static const stg_column columns[] = {STG_CASE_COLUMNS,
                                         {">cells", "{run.cells:.0f}"},
                                         {">θ₁", "{run.theta1:.2f}"},
                                         {">θ₂", "{run.theta2:.0f}"},
                                         {">error of ρ", "{run.errors.rho:.2e}"},
                                         {">order of ρ", "{record.orders.rho.last:.2f}"},
                                         {">error of u", "{run.errors.u:.2e}"},
                                         {">order of u", "{record.orders.u.last:.2f}"},
                                         {">error of p", "{run.errors.p:.2e}"},
                                         {">order of p", "{record.orders.p.last:.2f}"},
                                         {0}};
    json_t *groups = STG_GROUPS(studies, SAME_TASK), *rows = json_array();
    STG_EACH (group, groups) {
        STG_EACH (view, views)
            if (is_undistorted_twin(view, json_array_get(group, 0)))
                json_array_insert(group, 0, view);
        for (int f = 0; f < STG_E; f++)
            plot_distortions(page, group, &stg_shown_fields[f]);
        json_array_extend(rows, group);
    }
    stg_page_headed_table(
        page, columns, rows, "distortions",
        "case,verdict,cells,theta1,theta2,error_rho,order_rho,error_u,order_u,error_p,"
        "order_p");
    json_decref(rows);
    json_decref(groups);
}

static void show_distortions(stg_page *page, const json_t *views)
{
    json_t *meshes = those_of(views, is_distorted_mesh),
           *studies = those_of(views, is_distorted_study);
    if (json_array_size(meshes) + json_array_size(studies) > 0)
        stg_html(page, NULL,
                 "<h2 id=\"distortions\">Distorted meshes</h2>\n<p>θ₁ is the largest ratio of two "
                 "neighbours' volumes, and θ₂ grows with a cell's length over its thickness. The "
                 "paper's theorems need both to stay bounded. The table has the finest level, and "
                 "the orders from the level before.</p>\n");
    STG_EACH (view, meshes)
        stg_show_case_plot(page, view, "cells");
    show_distorted_studies(page, views, studies);
    json_decref(meshes);
    json_decref(studies);
}

static void show_layer(stg_page *page, const json_t *view)
{
    const json_t *record = json_object_get(view, "record");
    stg_plot plot = {"The error of the velocity, in three norms", stg_json_text(view, "name"),
                     .x = STG_LOG_AXIS("mesh size h"), .y = STG_LOG_AXIS("error of the velocity")};
    for (int norm = STG_NORMS - 1; norm >= 0; norm--) {
        const json_t *order = stg_member(record, stg_norm_key("orders", norm).text, "u");
        stg_plot_series(&plot, STG_MARKED_LINE, "%s: last order %.2f", stg_norms[norm].symbol,
                        stg_json_number(order, "last"));
        stg_plot_norm(&plot, record, "u", norm, "mean_h");
    }
    stg_html(page, view, "<h3>" STG_LINK " " STG_BADGE "</h3>\n" STG_COMMAND);
    stg_page_plot(page, &plot, stg_plot_file(view, "layer").text);
    stg_page_field(page,
                   (stg_field_figure){"The error of the velocity", stg_json_text(view, "name"),
                                      json_object_get(view, "run"), .key = "u_error"},
                   stg_plot_file(view, "layer-error").text);
    stg_page_field(page,
                   (stg_field_figure){"The speed", stg_json_text(view, "name"),
                                      json_object_get(view, "run"), .key = "speed"},
                   stg_plot_file(view, "layer-speed").text);
}

static void show_layers(stg_page *page, const json_t *views)
{
    static const stg_column columns[] = {
        STG_CASE_COLUMNS,
        {">cells", "{run.cells:.0f}"},
        {">L¹ error of u", "{run.errors.u:.2e}"},
        {">order of u", "{record.orders.u.last:.2f}"},
        {">L² error", "{run.errors_l2.u:.2e}"},
        {">order in L²", "{record.orders_l2.u.last:.2f}"},
        {">largest error", "{run.errors_max.u:.2e}"},
        {">order of the largest", "{record.orders_max.u.last:.2f}"},
        {0}};
    json_t *studies = those_of(views, has_wall_layer);
    stg_html(
        page, studies,
        "{?0}<h2 id=\"layer\">The layer on a curved wall</h2>\n<p>The scheme's diffusion is "
        "of the size h, and acts along a wall like a viscosity. That leaves a layer in u which "
        "is √h thick and √h high. So u tends to the orders 1 in L¹, ¾ in L² and ½ in the "
        "largest error.</p>\n{/}");
    stg_page_headed_table(page, columns, studies, "wall-layer",
                          "case,verdict,cells,error_u,order_u,error_l2_u,order_l2_u,error_max_u,"
                          "order_max_u");
    STG_EACH (view, studies)
        show_layer(page, view);
    json_decref(studies);
}

/* Of each problem, the run on the most cells. */
static void show_flows(stg_page *page, const json_t *views)
{
    json_t *flows = those_of(views, is_flow_in_2d),
           *problems = STG_GROUPS(flows, "record.case.problem");
    stg_html(page, flows,
             "{?0}<h2 id=\"flows\">Shocks and fans in 2D</h2>\n<p>The density at the final time, "
             "on the finest mesh of each problem.</p>\n{/}");
    STG_EACH (runs, problems) {
        const json_t *finest = json_array_get(runs, 0);
        STG_EACH (view, runs)
            if (stg_json_number(view, "run.cells") > stg_json_number(finest, "run.cells"))
                finest = view;
        stg_page_caption(page, finest,
                         STG_BADGE
                         " " STG_LINK
                         ", {run.cells:.0f} cells{?run.differences}; by self-convergence{/} ·");
        stg_show_case_plot(page, finest, "field-rho");
    }
    json_decref(problems);
    json_decref(flows);
}

void stg_section_walls(stg_page *page, const json_t *views)
{
    show_distortions(page, views);
    show_layers(page, views);
    show_flows(page, views);
    stg_explain_families(page, views);
}
