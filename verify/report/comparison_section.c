/* Cases that run other schemes or settings on the same problem and meshes, side by side. */
#include "verify/report/figures.h"
#include "verify/report/sections.h"

enum { MAX_RIVALS = 7 };

typedef struct {
    const json_t *entry[MAX_RIVALS];
    int count;
} rivals;

/* The norms of the exact solution tell apart problems that share a name. */
static bool comparable(const json_t *a, const json_t *b)
{
    static const char *const shared[] = {"record.case.problem",    "record.case.mesh",
                                         "record.case.shape",      "record.levels.0.h",
                                         "record.levels.0.scales", NULL};
    return stg_text_is(a, "record.kind", "converge") && stg_text_is(b, "record.kind", "converge") &&
           stg_agree(a, b, shared);
}

static bool differ(const json_t *a, const json_t *b, const char *path)
{
    return !stg_agree(a, b, (const char *const[]){path, NULL});
}

static bool same_settings(const json_t *a, const json_t *b)
{
    static const char *const settings[] = {"record.case.scheme", "record.case.viscosity",
                                           "record.case.source", "record.case.cfl", NULL};
    return stg_agree(a, b, settings);
}

/* The case and its rivals, one for each setting; none if an earlier case has gathered them. */
static rivals rivals_of(const json_t *cases, size_t index)
{
    const json_t *first = json_array_get(cases, index);
    rivals found = {0};
    for (size_t i = 0; i < json_array_size(cases) && found.count < MAX_RIVALS; i++) {
        const json_t *entry = json_array_get(cases, i);
        if (!comparable(first, entry))
            continue;
        if (i < index)
            break;
        bool is_new = true;
        for (int r = 0; r < found.count; r++)
            is_new = is_new && !same_settings(found.entry[r], entry);
        if (is_new)
            found.entry[found.count++] = entry;
    }
    return found;
}

/* Its scheme, and whatever else sets it apart from the first. */
static stg_phrase label_of(const rivals *group, int index)
{
    static const char *const numbers[][2] = {{"record.case.viscosity", "α ="},
                                             {"record.case.cfl", "cfl"}};
    const json_t *entry = group->entry[index];
    stg_phrase label = stg_phrase_of("%s", stg_json_text(entry, "record.case.scheme"));
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++)
        if (differ(entry, group->entry[0], numbers[i][0]))
            label = stg_phrase_of("%s, %s %g", label.text, numbers[i][1],
                                  stg_json_number(entry, numbers[i][0]));
    if (differ(entry, group->entry[0], "record.case.source"))
        label =
            stg_phrase_of("%s, source %s", label.text, stg_json_text(entry, "record.case.source"));
    return label;
}

static void show_table(stg_page *page, const rivals *group)
{
    size_t common = json_array_size(stg_json_at(group->entry[0], "record.levels"));
    for (int r = 1; r < group->count; r++) {
        const size_t levels = json_array_size(stg_json_at(group->entry[r], "record.levels"));
        common = levels < common ? levels : common;
    }
    const stg_phrase path = stg_phrase_of("record.levels.%zu", common - 1);
    const json_t *reference = stg_json_at(group->entry[0], path.text);
    stg_page_table(page, "|case|>cells|>error of ρ|>ratio|>error of u|>ratio|>error of p|>ratio|"
                         ">error of e|>ratio");
    for (int r = 0; r < group->count; r++) {
        const json_t *level = stg_json_at(group->entry[r], path.text);
        stg_entry_row(page, group->entry[r]);
        stg_html(page, "<td class=\"n\">%.0f</td>", stg_json_number(level, "cells"));
        for (int f = 0; f < STG_REPORTED_FIELDS; f++) {
            const char *key = stg_reported_fields[f].key;
            const double error = stg_member_number(level, "errors", key);
            stg_html(page, "<td class=\"n\">%.2e</td><td class=\"n\">%.2f</td>", error,
                     error / stg_member_number(reference, "errors", key));
        }
        stg_html(page, "</tr>\n");
    }
    stg_page_table_end(page);
}

static void show_errors(stg_page *page, const rivals *group, const char *title,
                        const stg_reported_field *field)
{
    const stg_phrase quantity = stg_phrase_of("L¹ error of the %s", field->noun);
    stg_plot plot = {.title = title,
                     .x = {.label = "mesh size h", .scale = STG_LOG},
                     .y = {.label = quantity.text, .scale = STG_LOG}};
    for (int r = 0; r < group->count; r++) {
        stg_plot_series(&plot, STG_MARKED_LINE, "%s", label_of(group, r).text);
        stg_plot_errors(&plot, json_object_get(group->entry[r], "record"), field->key);
    }
    stg_figure_show(page, &plot, group->entry[0], stg_phrase_of("compared-%s", field->key).text);
}

static void show_profiles(stg_page *page, const rivals *group, const char *title)
{
    const json_t *first = json_object_get(stg_entry_run(group->entry[0]), "profile");
    if (!first)
        return;
    stg_plot plot =
        stg_profile_plot(title, stg_entry_run(group->entry[0]), &stg_reported_fields[0]);
    for (int r = 0; r < group->count; r++) {
        const json_t *run = stg_entry_run(group->entry[r]);
        stg_plot_series(&plot, STG_DOTS, "%s, %.0f cells", label_of(group, r).text,
                        stg_json_number(run, "cells"));
        stg_plot_arrays(&plot, stg_json_at(run, "profile.x"), stg_json_at(run, "profile.rho"));
    }
    stg_plot_exact(&plot, first, "rho");
    stg_figure_show(page, &plot, group->entry[0], "compared-profiles");
}

bool stg_has_rival(const json_t *cases, const json_t *entry)
{
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const json_t *other = json_array_get(cases, i);
        if (comparable(entry, other) && !same_settings(entry, other))
            return true;
    }
    return false;
}

void stg_section_comparisons(stg_page *page, const json_t *cases)
{
    stg_html(page, "<p class=\"note\">Other schemes and settings on the same meshes. Errors are "
                   "those of the finest level in common, and ratios are to the first row.</p>\n");
    for (size_t i = 0; i < json_array_size(cases); i++) {
        const rivals group = rivals_of(cases, i);
        if (group.count < 2)
            continue;
        const json_t *record = json_object_get(group.entry[0], "record");
        const stg_phrase title = stg_phrase_of("%s on %s", stg_json_text(record, "case.problem"),
                                               stg_run_mesh(record).text);
        stg_html(page, "<h3>%s</h3>\n", title.text);
        for (int r = 0; r < group.count; r++)
            stg_entry_command(page, group.entry[r]);
        show_table(page, &group);
        show_errors(page, &group, title.text, &stg_reported_fields[0]);
        show_errors(page, &group, title.text, &stg_reported_fields[2]);
        show_profiles(page, &group, title.text);
    }
}
