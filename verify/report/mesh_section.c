#include <math.h>
#include <string.h>

#include "verify/report/field.h"
#include "verify/report/sections.h"

/* Past this a picture of the bare mesh is a blur. */
enum { LEGIBLE_CELLS = 1500 };

json_t *stg_mesh_rows(const json_t *cases)
{
    json_t *rows = json_array();
    for (size_t i = 0; i < json_array_size(cases); i++) {
        json_t *entry = json_array_get(cases, i);
        json_t *record = json_object_get(entry, "record");
        const json_t *levels = json_object_get(record, "levels");
        if (json_object_get(record, "theta1"))
            json_array_append_new(rows, json_pack("{sO sO}", "entry", entry, "run", record));
        for (size_t l = 0; l < json_array_size(levels); l++)
            json_array_append_new(
                rows, json_pack("{sO sO}", "entry", entry, "run", json_array_get(levels, l)));
    }
    return rows;
}

/* Takes the object, and gives one with its keys in order. */
static json_t *sorted(json_t *object)
{
    json_t *result = json_object();
    while (json_object_size(object) > 0) {
        const char *first = json_object_iter_key(json_object_iter(object));
        const char *key = NULL;
        const json_t *value = NULL;
        json_object_foreach (object, key, value) {
            first = strcmp(key, first) < 0 ? key : first;
        }
        json_object_set(result, first, json_object_get(object, first));
        json_object_del(object, first);
    }
    json_decref(object);
    return result;
}

/* {"perturbed triangles": [row, ...], ...} */
static json_t *rows_by_kind(const json_t *cases)
{
    json_t *rows = stg_mesh_rows(cases);
    json_t *kinds = json_object();
    for (size_t i = 0; i < json_array_size(rows); i++) {
        json_t *row = json_array_get(rows, i);
        const stg_phrase kind = stg_run_mesh(stg_json_at(row, "entry.record"));
        if (!json_object_get(kinds, kind.text))
            json_object_set_new(kinds, kind.text, json_array());
        json_array_append(json_object_get(kinds, kind.text), row);
    }
    json_decref(rows);
    return sorted(kinds);
}

static void show_range(stg_page *page, const json_t *rows, const char *path)
{
    double low = NAN;
    double high = NAN;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        low = fmin(low, stg_json_number(json_array_get(rows, i), path));
        high = fmax(high, stg_json_number(json_array_get(rows, i), path));
    }
    const int digits = high < 1000 ? 3 : 9;
    const stg_phrase from = stg_phrase_of("%.*g", digits, low);
    const stg_phrase to = stg_phrase_of("%.*g", digits, high);
    const bool alike = strcmp(from.text, to.text) == 0;
    stg_html(page, "<td class=\"n\">%s%s%s</td>", from.text, alike ? "" : " to ",
             alike ? "" : to.text);
}

/* Of the meshes that can be drawn, that of a `mesh` case, or else the first. */
static void show_picture(stg_page *page, const char *kind, const json_t *rows)
{
    const json_t *chosen = NULL;
    for (size_t i = json_array_size(rows); i-- > 0;) {
        const json_t *row = json_array_get(rows, i);
        if (stg_json_at(row, "run.field") && stg_json_number(row, "run.cells") <= LEGIBLE_CELLS &&
            (stg_text_is(row, "run.kind", "mesh") || !stg_text_is(chosen, "run.kind", "mesh")))
            chosen = row;
    }
    if (!chosen)
        return;
    const json_t *entry = json_object_get(chosen, "entry");
    const stg_phrase title =
        stg_phrase_of("%s: θ₁ = %.3g, θ₂ = %.3g", kind, stg_json_number(chosen, "run.theta1"),
                      stg_json_number(chosen, "run.theta2"));
    stg_html(page, "<figure>");
    stg_page_field(page, stg_json_at(chosen, "run.field"), NULL, title.text,
                   stg_entry_file(entry, "plots/", ".mesh.svg").text);
    stg_entry_command(page, entry);
    stg_html(page, "</figure>\n");
}

void stg_section_meshes(stg_page *page, const json_t *cases)
{
    json_t *kinds = rows_by_kind(cases);
    const char *kind = NULL;
    const json_t *rows = NULL;
    stg_html(page, "<p class=\"note\">The paper's theorems need the regularity parameters θ₁ and "
                   "θ₂ to stay bounded as the mesh size h tends to 0.</p>\n");
    stg_page_table(page, "family and shape|>meshes|>cells|>h|>θ₁|>θ₂");
    json_object_foreach (kinds, kind, rows) {
        stg_html(page, "<tr><td>%s</td><td class=\"n\">%zu</td>", kind, json_array_size(rows));
        show_range(page, rows, "run.cells");
        show_range(page, rows, "run.h");
        show_range(page, rows, "run.theta1");
        show_range(page, rows, "run.theta2");
        stg_html(page, "</tr>\n");
    }
    stg_page_table_end(page);
    json_object_foreach (kinds, kind, rows) {
        show_picture(page, kind, rows);
    }
    json_decref(kinds);
}
