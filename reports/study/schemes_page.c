/* The schemes side by side: on Gresho's vortex, and wherever several converge on the same meshes.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "reports/draw/field.h"
#include "reports/study/curves.h"
#include "reports/study/sections.h"

#define SAME_TASK "record.case.problem", "record.case.problem_digest", "mesh", "record.levels.0.h"
#define SAME_SETTING "scheme", "record.case.viscosity", "record.case.cfl"

static bool is_vortex(const json_t *view)
{
    return stg_entry_is(view, "run") && stg_text_is(view, "run.case.problem", "gresho") &&
           stg_json_at(view, "run.kinetic_energy");
}

static bool refines_mesh(const json_t *view)
{
    return stg_json_at(view, "record.levels") && !stg_refines_time(json_object_get(view, "record"));
}

static bool converges_beside_another(const json_t *views, const json_t *view)
{
    STG_EACH (other, views)
        if (refines_mesh(view) && refines_mesh(other) &&
            stg_agree(view, other, (const char *const[]){SAME_TASK, NULL}) &&
            !stg_agree(view, other, (const char *const[]){SAME_SETTING, NULL}))
            return true;
    return false;
}

bool stg_has_rival(const json_t *views, const json_t *view)
{
    return is_vortex(view) || converges_beside_another(views, view);
}

static double mach_of(const json_t *view)
{
    return stg_json_number(view, "run.case.mach");
}

static double kept_by(const json_t *view)
{
    return stg_json_number(view, "run.kinetic_energy.end") /
           stg_json_number(view, "run.kinetic_energy.start");
}

/* Of a scheme's runs, that of the next Mach number above this one, or NULL. */
static json_t *next_faster(const json_t *runs, double mach)
{
    json_t *next = NULL;
    STG_EACH (view, runs)
        if (mach_of(view) > mach && (!next || mach_of(view) < mach_of(next)))
            next = view;
    return next;
}

static void show_vortex(stg_page *page, const json_t *runs)
{
    static const stg_column columns[] = {{"scheme", "{#0}<a href=\"{page}\">{scheme}</a>{/}"},
                                         {"verdict", "{#0}" STG_BADGE "{/}"},
                                         {"mesh", "{0.run.cells:.0f} {0.mesh}"},
                                         {">time", "{0.run.time:.3g}"},
                                         {">Mach number", "{2:.3g}"},
                                         {">kinetic energy kept", "{1:.3f}"},
                                         {">error of u", "{0.run.errors.u:.2e}"},
                                         {">steps", "{0.run.steps:.0f}"},
                                         {">seconds", "{0.run.seconds:.2f}"},
                                         {0}};
    json_t *schemes = STG_GROUPS(runs, SAME_SETTING, "mesh", "run.cells", "run.time");
    json_t *rows = json_array();
    stg_plot plot = {"The kinetic energy that is kept", "Gresho's vortex",
                     .x = STG_LOG_AXIS("Mach number"),
                     .y = {"kinetic energy, over its first value", STG_LINEAR, -0.03, 1.05}};
    stg_html(page, runs,
             "{?0}<h2 id=\"vortex\">A slow vortex</h2>\n<p>Gresho's vortex is steady, so a perfect "
             "scheme would keep all of its kinetic energy, and a ring of speed 1, at any Mach "
             "number. Each picture shows the speed at the end of a scheme's slowest run, in the "
             "same colours. An explicit scheme takes ten times the steps at a tenth of the Mach "
             "number.</p>\n{/}");
    STG_EACH (scheme, schemes) {
        const json_t *slowest = next_faster(scheme, 0);
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", stg_json_text(scheme, "0.scheme"));
        for (json_t *view = next_faster(scheme, 0); view;
             view = next_faster(scheme, mach_of(view))) {
            stg_plot_point(&plot, mach_of(view), kept_by(view));
            json_array_append_new(rows, json_pack("[Ooo]", view, stg_json_real(kept_by(view)),
                                                  stg_json_real(mach_of(view))));
        }
        const stg_phrase title = stg_phrase_of("Speed at Mach %.3g: %.1f%% of the energy is left",
                                               mach_of(slowest), 100 * kept_by(slowest));
        stg_page_field(page,
                       (stg_field_figure){title.text, stg_json_text(slowest, "scheme"),
                                          json_object_get(slowest, "run"), "speed", 0, 1},
                       stg_plot_file(slowest, "compared-speed").text);
    }
    stg_page_plot(page, &plot, "plots/study-mach.svg");
    stg_page_table(page, columns, rows, "schemes.vortex");
    json_decref(rows);
    json_decref(schemes);
}

/* Its scheme, and whatever else sets it apart from one with the same words. */
static stg_phrase label_of(const json_t *rivals, const json_t *view)
{
    static const char *const numbers[][2] = {{"record.case.viscosity", "α ="},
                                             {"record.case.cfl", "cfl"}};
    stg_phrase label = stg_phrase_of("%s", stg_json_text(view, "scheme"));
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        bool differs = false;
        STG_EACH (other, rivals)
            differs |= stg_text_is(other, "scheme", stg_json_text(view, "scheme")) &&
                       !stg_agree(view, other, (const char *const[]){numbers[i][0], NULL});
        if (differs)
            label = stg_phrase_of("%s, %s %g", label.text, numbers[i][1],
                                  stg_json_number(view, numbers[i][0]));
    }
    return label;
}

/* At the finest level in common, with ratios to the first. */
static void show_errors(stg_page *page, const json_t *rivals)
{
    static const stg_column columns[] = {{"case", "{#view}" STG_LINK "{/}"},
                                         {"verdict", "{#view}" STG_BADGE "{/}"},
                                         {">cells", "{level.cells:.0f}"},
                                         {">seconds", "{level.seconds:.2g}"},
                                         {">error of ρ", "{errors.rho:.2e}"},
                                         {">ratio of ρ", "{rho:.2f}"},
                                         {">error of u", "{errors.u:.2e}"},
                                         {">ratio of u", "{u:.2f}"},
                                         {">error of p", "{errors.p:.2e}"},
                                         {">ratio of p", "{p:.2f}"},
                                         {">error of e", "{errors.e:.2e}"},
                                         {">ratio of e", "{e:.2f}"},
                                         {0}};
    size_t common = SIZE_MAX;
    json_t *rows = json_array();
    STG_EACH (view, rivals)
        if (json_array_size(stg_json_at(view, "record.levels")) < common)
            common = json_array_size(stg_json_at(view, "record.levels"));
    STG_EACH (view, rivals) {
        json_t *level = json_array_get(stg_json_at(view, "record.levels"), common - 1);
        json_t *errors = json_object_get(level, stg_errors_key(json_object_get(view, "record")));
        json_t *row = json_pack("{sO sO* sO*}", "view", view, "level", level, "errors", errors);
        json_array_append_new(rows, row);
        for (int f = 0; f < STG_SHOWN_FIELDS; f++) {
            const char *key = stg_shown_fields[f].key;
            json_object_set_new(row, key,
                                stg_json_real(stg_json_number(errors, key) /
                                              stg_member_number(rows, "0.errors", key)));
        }
    }
    stg_page_table(page, columns, rows, stg_table_name(json_array_get(rivals, 0), "compared").text);
    json_decref(rows);
}

static void show_rivals(stg_page *page, const json_t *rivals)
{
    const json_t *first = json_array_get(rivals, 0), *run = json_object_get(first, "run");
    /* Where the density is uniform, the velocity tells the schemes apart. */
    const stg_shown_field *field = &stg_shown_fields[stg_json_number(run, "ranges.rho") == 0];
    const stg_phrase mach = isnan(mach_of(first)) ? stg_phrase_of("%s", "")
                                                  : stg_phrase_of(" at Mach %g", mach_of(first));
    const stg_phrase title = stg_phrase_of("%s%s on %s", stg_json_text(run, "case.problem"),
                                           mach.text, stg_json_text(first, "mesh"));
    const stg_phrase error = stg_phrase_of("L¹ error of the %s", field->noun);
    stg_plot cost = {"Error against cost", title.text, .x = STG_LOG_AXIS("seconds of stepping"),
                     .y = STG_LOG_AXIS(error.text)};
    stg_plot size = {"Error against the mesh size", title.text, .x = STG_LOG_AXIS("mesh size h"),
                     .y = cost.y};
    stg_plot profiles = stg_profile_plot("The finest levels", title.text, run, field);
    STG_EACH (view, rivals) {
        const stg_phrase label = label_of(rivals, view);
        stg_plot_series(&cost, STG_MARKED_LINE, "%s", label.text);
        stg_plot_errors(&cost, json_object_get(view, "record"), field->key, "seconds");
        stg_plot_series(&size, STG_MARKED_LINE, "%s", label.text);
        stg_plot_errors(&size, json_object_get(view, "record"), field->key, "mean_h");
        stg_plot_profile(&profiles, json_object_get(view, "run"), field->key, label.text);
    }
    stg_plot_exact(&profiles, run, field->key);
    stg_html_new(page, stg_json_string(title.text), "<h3>{.}</h3>\n");
    stg_page_plot(page, &cost, stg_plot_file(first, "compared-cost").text);
    stg_page_plot(page, &size, stg_plot_file(first, "compared-errors").text);
    stg_page_plot(page, &profiles, stg_plot_file(first, "compared-profiles").text);
    show_errors(page, rivals);
}

/* A new array of the groups of rivals, the largest first. */
static json_t *tasks_of(const json_t *views)
{
    json_t *groups = STG_GROUPS(views, SAME_TASK), *tasks = json_array();
    for (size_t size = json_array_size(views); size > 1; size--)
        STG_EACH (group, groups)
            if (json_array_size(group) == size)
                json_array_append(tasks, group);
    json_decref(groups);
    return tasks;
}

void stg_section_schemes(stg_page *page, const json_t *views)
{
    json_t *vortices = json_array(), *rivals = json_array();
    STG_EACH (view, views)
        json_array_append(is_vortex(view) ? vortices : rivals, view);
    show_vortex(page, vortices);
    stg_html(page, rivals,
             "{?0}<h2 id=\"cost\">Error against cost</h2>\n<p>In the plots of cost, the lowest "
             "line is the "
             "scheme that gives the least error for its time. Times are wall times on a machine "
             "that ran other cases too, so trust only large gaps. Another solver's time includes "
             "its start and its files. Each table is for the finest "
             "level in common, with ratios to its first row.</p>\n{/}");
    json_t *tasks = tasks_of(rivals);
    STG_EACH (task, tasks)
        show_rivals(page, task);
    stg_explain_families(page, views);
    json_decref(tasks);
    json_decref(rivals);
    json_decref(vortices);
}
