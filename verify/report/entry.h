/* What the parts of the report ask of an entry of the results' `cases`, and how they show one. */
#ifndef STG_REPORT_ENTRY_H
#define STG_REPORT_ENTRY_H

#include "base/text.h"
#include "verify/report/page.h"

enum { STG_REPORTED_FIELDS = 4 };

typedef struct {
    const char *key, *symbol, *noun;
} stg_reported_field;

/* rho, u, p and e. */
extern const stg_reported_field stg_reported_fields[STG_REPORTED_FIELDS];

/* The value at parent.key, such as a field's among "errors". Missing: NULL and NaN. */
json_t *stg_member(const json_t *root, const char *parent, const char *key);
double stg_member_number(const json_t *root, const char *parent, const char *key);
bool stg_text_is(const json_t *root, const char *path, const char *text);
/* True if a and b agree at each of the paths, which end with NULL. */
bool stg_agree(const json_t *a, const json_t *b, const char *const *paths);

bool stg_entry_is_control(const json_t *entry);
/* True if it has a record of this kind and is no control. */
bool stg_entry_is(const json_t *entry, const char *kind);
/* The record of its one run, or of its finest level; NULL if it has neither. */
const json_t *stg_entry_run(const json_t *entry);
/* The name of one of its files: FOLDER, "case-", its own letters and digits, then ENDING. */
stg_phrase stg_entry_file(const json_t *entry, const char *folder, const char *ending);
/* Such as "perturbed quadrilaterals", for a run's record. */
stg_phrase stg_run_mesh(const json_t *run);
/* True for a planar flow along a narrow box, of which a profile says everything. */
bool stg_run_is_strip(const json_t *run);

void stg_entry_link(stg_page *page, const json_t *entry);
void stg_entry_badge(stg_page *page, const json_t *entry);
/* Starts a table's row with two cells: the badge and the link. */
void stg_entry_row(stg_page *page, const json_t *entry);
void stg_entry_command(stg_page *page, const json_t *entry);
void stg_entry_caveat(stg_page *page, const json_t *entry);

#endif
