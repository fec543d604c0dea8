#include "verify/report/entry.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

#include "verify/study/results.h"

const stg_reported_field stg_reported_fields[STG_REPORTED_FIELDS] = {{"rho", "ρ", "density"},
                                                                     {"u", "u", "velocity"},
                                                                     {"p", "p", "pressure"},
                                                                     {"e", "e", "internal energy"}};

json_t *stg_member(const json_t *root, const char *parent, const char *key)
{
    return json_object_get(stg_json_at(root, parent), key);
}

double stg_member_number(const json_t *root, const char *parent, const char *key)
{
    return stg_json_number(stg_json_at(root, parent), key);
}

bool stg_text_is(const json_t *root, const char *path, const char *text)
{
    return strcmp(stg_json_text(root, path), text) == 0;
}

bool stg_agree(const json_t *a, const json_t *b, const char *const *paths)
{
    for (; *paths; paths++) {
        const json_t *of_a = stg_json_at(a, *paths);
        const json_t *of_b = stg_json_at(b, *paths);
        if (of_a != of_b && !json_equal(of_a, of_b))
            return false;
    }
    return true;
}

bool stg_entry_is_control(const json_t *entry)
{
    return json_is_true(json_object_get(entry, "control"));
}

bool stg_entry_is(const json_t *entry, const char *kind)
{
    return stg_text_is(entry, "record.kind", kind) && !stg_entry_is_control(entry);
}

const json_t *stg_entry_run(const json_t *entry)
{
    const json_t *record = json_object_get(entry, "record");
    const json_t *levels = json_object_get(record, "levels");
    if (stg_text_is(record, "kind", "run") || stg_text_is(record, "kind", "identities"))
        return record;
    return json_array_get(levels, json_array_size(levels) - 1);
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

stg_phrase stg_run_mesh(const json_t *run)
{
    static const char *const plurals[][2] = {{"segment", "segments"},
                                             {"triangle", "triangles"},
                                             {"quad", "quadrilaterals"},
                                             {"tetrahedron", "tetrahedra"},
                                             {"hexahedron", "hexahedra"}};
    const char *mesh = stg_json_text(run, "case.mesh");
    const char *slash = strrchr(mesh, '/');
    const char *cells = "cells";
    for (size_t i = 0; i < sizeof plurals / sizeof *plurals; i++)
        if (stg_text_is(run, "case.shape", plurals[i][0]))
            cells = plurals[i][1];
    return stg_phrase_of("%s %s", slash ? slash + 1 : mesh, cells);
}

bool stg_run_is_strip(const json_t *run)
{
    return stg_text_is(run, "profile.axis", "x") &&
           (stg_json_number(run, "case.dimension") == 1 ||
            stg_json_number(run, "case.sides.0") > 2 * stg_json_number(run, "case.sides.1"));
}

void stg_entry_link(stg_page *page, const json_t *entry)
{
    stg_html(page, "<a href=\"%s\">%s</a>", stg_entry_file(entry, "", ".html").text,
             stg_json_text(entry, "name"));
}

void stg_entry_badge(stg_page *page, const json_t *entry)
{
    if (!json_is_object(json_object_get(entry, "record")))
        stg_page_badge(page, "fail", "missing");
    else if (!stg_results_case_passed(entry))
        stg_page_badge(page, "fail", stg_entry_is_control(entry) ? "not caught" : "fail");
    else
        stg_page_badge(page, "pass", stg_entry_is_control(entry) ? "caught" : "pass");
}

void stg_entry_row(stg_page *page, const json_t *entry)
{
    stg_html(page, "<tr><td>");
    stg_entry_badge(page, entry);
    stg_html(page, "</td><td>");
    stg_entry_link(page, entry);
    stg_html(page, "</td>");
}

void stg_entry_command(stg_page *page, const json_t *entry)
{
    const char *recorded = stg_json_text(entry, "record.command");
    stg_page_command(page, *recorded ? recorded : stg_json_text(entry, "command"));
}

void stg_entry_caveat(stg_page *page, const json_t *entry)
{
    const char *caveat = stg_json_text(entry, "record.case.caveat");
    if (*caveat)
        stg_html(page, "<p class=\"callout warn\"><b>Known weakness.</b> %s</p>\n", caveat);
}
