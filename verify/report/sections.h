/* The parts of index.html, each made from the results' `cases`, and the page of one case. */
#ifndef STG_REPORT_SECTIONS_H
#define STG_REPORT_SECTIONS_H

#include "verify/report/entry.h"

/* summary_section.c. `checks` are those of stg_report_checks. */
void stg_show_verdict(stg_page *page, const json_t *cases, const json_t *checks);
void stg_show_failures(stg_page *page, const json_t *cases, const json_t *checks);
void stg_section_controls(stg_page *page, const json_t *cases);
void stg_section_claims(stg_page *page, const json_t *cases);
void stg_section_cases(stg_page *page, const json_t *cases);

/* convergence_section.c */
void stg_section_orders(stg_page *page, const json_t *cases);
void stg_section_weaknesses(stg_page *page, const json_t *cases);
void stg_section_problems(stg_page *page, const json_t *cases);
/* The errors and orders of one `converge` case. */
void stg_show_levels(stg_page *page, const json_t *entry);

/* comparison_section.c */
bool stg_has_rival(const json_t *cases, const json_t *entry);
void stg_section_comparisons(stg_page *page, const json_t *cases);

/* identity_section.c */
void stg_section_identities(stg_page *page, const json_t *cases);
void stg_section_positivity(stg_page *page, const json_t *cases);
/* The record's largest residual, a NaN being the largest. NULL if it has none. */
const json_t *stg_worst_residual(const json_t *record);

/* round_off_section.c */
void stg_section_round_off(stg_page *page, const json_t *cases);
bool stg_has_other_precision(const json_t *cases, const json_t *entry);
/* A new array, with a check for each case that repeats another in a finer precision. */
json_t *stg_round_off_checks(const json_t *cases);

/* mesh_section.c */
/* A new array of {entry, run}, for every run, level and `mesh` record. */
json_t *stg_mesh_rows(const json_t *cases);
void stg_section_meshes(stg_page *page, const json_t *cases);

/* export_section.c */
void stg_show_exports(stg_page *page, const json_t *cases, const json_t *checks);

/* case_page.c */
stg_status stg_case_page_write(const json_t *entry, const stg_site *site, stg_error *error);
/* What made a record or a study's results. */
void stg_show_build(stg_page *page, const json_t *build);

#endif
