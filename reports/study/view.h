/* A view is an entry of the results' `cases`, with the words that the pages use for it. */
#ifndef STG_REPORTS_VIEW_H
#define STG_REPORTS_VIEW_H

#include "reports/draw/table.h"
#include "verify/study/judgement.h"

enum { STG_SHOWN_FIELDS = 4 };

typedef struct {
    const char *key, *symbol, *noun;
    stg_colour colour;
} stg_shown_field;
/* rho, u, p and e. */
extern const stg_shown_field stg_shown_fields[STG_SHOWN_FIELDS];
/* One of those, or else a field whose every name is the key. */
stg_shown_field stg_field_named(const char *key);

/*
 * A new array of views. Beside its entry's keys a view has `page`, `status` and `tone`, and where
 * they apply `failures`, `run` (stg_entry_run), `mesh` ("cartesian triangles"), `random`, `scheme`
 * (with the settings that are not the default) and `worst` (its worst residual).
 */
json_t *stg_views_of(const json_t *results, const json_t *checks);

#define STG_LINK "<a href=\"{page}\">{name}</a>"
/* The first two columns of a table of views. */
#define STG_CASE_COLUMNS     \
    {"case", STG_LINK},      \
    {                        \
        "verdict", STG_BADGE \
    }
#define STG_CAVEAT                                                           \
    "{?record.case.caveat}<p class=\"callout skip\"><b>Known weakness.</b> " \
    "{record.case.caveat}</p>\n{/}"

/* The name of one of an entry's files: FOLDER, "case-", its own letters and digits, then ENDING. */
stg_phrase stg_entry_file(const json_t *entry, const char *folder, const char *ending);
stg_phrase stg_plot_file(const json_t *entry, const char *topic);
/* The name of one of its tables, for stg_page_table. Only its errors by level are named case-*. */
stg_phrase stg_table_name(const json_t *entry, const char *topic);
const char *stg_tone_of(const char *verdict);

/* A new array of arrays: the items that agree at the paths, in the order in which they come. */
json_t *stg_groups_of(const json_t *items, const char *const *paths);
#define STG_GROUPS(items, ...) stg_groups_of(items, (const char *const[]){__VA_ARGS__, NULL})
/*
 * A new array of copies, as the rows of a long table: those that fail, those that are inconclusive,
 * and then the others by problem. The first of each group has its `group_heading`.
 */
json_t *stg_rows_by_problem(const json_t *views);

#endif
