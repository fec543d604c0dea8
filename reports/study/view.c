#include "reports/study/view.h"

#include <ctype.h>
#include <string.h>

#include "meshes/families/family.h"

const stg_shown_field stg_shown_fields[STG_SHOWN_FIELDS] = {
    {"rho", "ρ", "density", STG_DENSITY_COLOUR},
    {"u", "u", "velocity", STG_VELOCITY_COLOUR},
    {"p", "p", "pressure", STG_PRESSURE_COLOUR},
    {"e", "e", "internal energy", STG_ENERGY_COLOUR}};

stg_shown_field stg_field_named(const char *key)
{
    for (int f = 0; f < STG_SHOWN_FIELDS; f++)
        if (strcmp(stg_shown_fields[f].key, key) == 0)
            return stg_shown_fields[f];
    return (stg_shown_field){key, key, key, STG_NEXT_COLOUR};
}

stg_phrase stg_entry_file(const json_t *entry, const char *folder, const char *ending)
{
    stg_phrase stem = stg_phrase_of("%.180s", stg_json_text(entry, "file"));
    char *extension = strrchr(stem.text, '.');
    if (extension)
        *extension = '\0';
    for (char *letter = stem.text; *letter; letter++)
        if (!isalnum((unsigned char)*letter) && *letter != '-')
            *letter = '_';
    return stg_phrase_of("%scase-%s%s", folder, stem.text, ending);
}

stg_phrase stg_plot_file(const json_t *entry, const char *topic)
{
    return stg_entry_file(entry, "plots/", stg_phrase_of(".%s.svg", topic).text);
}

stg_phrase stg_table_name(const json_t *entry, const char *topic)
{
    return stg_entry_file(entry, stg_phrase_of("%s.", topic).text, "");
}

const char *stg_tone_of(const char *verdict)
{
    return strcmp(verdict, "inconclusive") == 0 ? "warn" : verdict;
}

json_t *stg_groups_of(const json_t *items, const char *const *paths)
{
    json_t *groups = json_array();
    STG_EACH (item, items) {
        size_t g = 0;
        while (g < json_array_size(groups) &&
               !stg_agree(item, json_array_get(json_array_get(groups, g), 0), paths))
            g++;
        if (g == json_array_size(groups))
            json_array_append_new(groups, json_array());
        json_array_append(json_array_get(groups, g), item);
    }
    return groups;
}

/* A failed check says more than a case that is missing, or a control that is not caught. */
static int urgency_of(const json_t *view)
{
    return stg_text_is(view, "status", "fail") ? 0
           : stg_text_is(view, "tone", "fail") ? 1
           : stg_text_is(view, "tone", "warn") ? 2
                                               : 3;
}

json_t *stg_rows_by_problem(const json_t *views)
{
    static const char *const headings[] = {"Failures", "Failures", "Inconclusive", NULL};
    json_t *copies = json_array(), *rows = json_array();
    for (int urgency = 0; urgency < 4; urgency++) {
        STG_EACH (view, views) {
            if (urgency_of(view) != urgency)
                continue;
            const char *problem = stg_json_text(view, "record.case.problem");
            const char *usual = *problem ? problem : stg_json_text(view, "record.kind");
            json_t *copy = json_copy(view);
            json_object_set_new(copy, "group",
                                stg_json_string(headings[urgency] ? headings[urgency] : usual));
            json_array_append_new(copies, copy);
        }
    }
    json_t *groups = STG_GROUPS(copies, "group");
    STG_EACH (group, groups) {
        json_object_set(json_array_get(group, 0), "group_heading", stg_json_at(group, "0.group"));
        json_array_extend(rows, group);
    }
    json_decref(groups);
    json_decref(copies);
    return rows;
}

static const char *base_name(const char *path)
{
    return strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
}

static bool is_random(const json_t *setting)
{
    const stg_family *family = stg_family_named(stg_json_text(setting, "mesh"));
    return family && family->is_random && stg_json_number(setting, "jitter") != 0;
}

static stg_phrase mesh_words(const json_t *setting)
{
    static const char *const plurals[][2] = {{"segment", "segments"},
                                             {"triangle", "triangles"},
                                             {"quad", "quadrilaterals"},
                                             {"tetrahedron", "tetrahedra"},
                                             {"hexahedron", "hexahedra"}};
    const char *cells = "cells";
    for (size_t i = 0; i < sizeof plurals / sizeof *plurals; i++)
        if (stg_text_is(setting, "shape", plurals[i][0]))
            cells = plurals[i][1];
    const char *name = base_name(stg_json_text(setting, "mesh"));
    stg_phrase words = is_random(setting) ? stg_phrase_of("random %s (%s)", cells, name)
                                          : stg_phrase_of("%s %s", name, cells);
    if (json_object_get(setting, "distort"))
        words = stg_phrase_of("%s, %s", words.text, stg_json_text(setting, "distort"));
    if (json_object_get(setting, "aspect"))
        words = stg_phrase_of("%s, aspect %g", words.text, stg_json_number(setting, "aspect"));
    return words;
}

static stg_phrase scheme_words(const json_t *setting)
{
    const char *variant = stg_json_text(setting, "variant"),
               *source = stg_json_text(setting, "source");
    stg_phrase words = stg_phrase_of("%s", *variant ? variant : stg_json_text(setting, "scheme"));
    if (*source && strcmp(source, "on") != 0)
        words = stg_phrase_of("%s, source %s", words.text, source);
    if (stg_json_number(setting, "upwinding") < 1)
        words = stg_phrase_of("%s, θ = %g", words.text, stg_json_number(setting, "upwinding"));
    return words;
}

static void put(json_t *view, const char *key, const char *text)
{
    json_object_set_new(view, key, stg_json_string(text));
}

static void add_status(json_t *view, const json_t *failures)
{
    const char *verdict = stg_case_verdict(view, failures);
    json_object_set(view, "failures", json_object_get(failures, stg_json_text(view, "name")));
    put(view, "tone", stg_tone_of(verdict));
    if (!json_is_object(json_object_get(view, "record")))
        verdict = "missing";
    else if (stg_entry_is_control(view))
        verdict = strcmp(verdict, "pass") == 0 ? "caught" : "not caught";
    put(view, "status", verdict);
}

json_t *stg_views_of(const json_t *results, const json_t *checks)
{
    json_t *views = json_array(), *failures = stg_failures_by_case(checks);
    STG_EACH (entry, json_object_get(results, "cases")) {
        json_t *view = json_copy(entry);
        const json_t *setting = stg_json_at(entry, "record.case");
        add_status(view, failures);
        put(view, "page", stg_entry_file(entry, "", ".html").text);
        put(view, "mesh", mesh_words(setting).text);
        json_object_set_new(view, "random", json_boolean(is_random(setting)));
        put(view, "scheme", scheme_words(setting).text);
        json_object_set(view, "command", stg_json_at(entry, "record.command"));
        json_object_set(view, "run", stg_entry_run(entry));
        json_object_set(view, "worst", stg_worst_residual(json_object_get(entry, "record")));
        json_array_append_new(views, view);
    }
    json_decref(failures);
    return views;
}
