/* The pages of a report. Each function that shows one is given the views that the page is about. */
#ifndef STG_REPORTS_SECTIONS_H
#define STG_REPORTS_SECTIONS_H

#include "reports/study/view.h"

/* case_page.c */
stg_status stg_case_page_write(const json_t *view, const stg_site *site, stg_error *error);
/* Shows a plot that the case's page has drawn, if there is one on this topic, with a link to it. */
bool stg_show_case_plot(stg_page *page, const json_t *view, const char *topic);

/* case_plots.c */
void stg_draw_convergence(stg_page *page, const json_t *view);
void stg_draw_minima(stg_page *page, const json_t *view);
void stg_draw_flow(stg_page *page, const json_t *view);

/* claims_page.c */
bool stg_is_on_claims_page(const json_t *views, const json_t *view);
void stg_section_claims(stg_page *page, const json_t *views);

/* schemes_page.c */
bool stg_has_rival(const json_t *views, const json_t *view);
void stg_section_schemes(stg_page *page, const json_t *views);

/* walls_page.c */
bool stg_is_on_walls_page(const json_t *views, const json_t *view);
void stg_section_walls(stg_page *page, const json_t *views);

/* convergence.c. The first is for the index. */
void stg_show_overview(stg_page *page, const json_t *views);
void stg_section_orders(stg_page *page, const json_t *views);
void stg_section_problems(stg_page *page, const json_t *views);

/* identities.c */
void stg_section_identities(stg_page *page, const json_t *views);

/* positivity.c. The first is for a study, and the second for one case. */
void stg_show_extremes(stg_page *page, const json_t *views);
void stg_show_own_extremes(stg_page *page, const json_t *view);
/* The plot of R of the case that has the least. */
void stg_show_least_remainder(stg_page *page, const json_t *views);
void stg_section_positivity(stg_page *page, const json_t *views);

/* meshes.c */
void stg_show_own_mesh(stg_page *page, const json_t *view);
/* The cells of a `mesh` case, with its regularity. */
void stg_show_mesh(stg_page *page, const json_t *view);
/* Says what the names of the random families among the views mean. */
void stg_explain_families(stg_page *page, const json_t *views);
void stg_section_meshes(stg_page *page, const json_t *views);

/* lists.c */
/* A new array of {view, run}, for every run, level and `mesh` record that has this key. */
json_t *stg_runs_with(const json_t *views, const char *key);
/* A new array of the checks that show a control to be wrong. */
json_t *stg_catching_checks(const json_t *view);
void stg_section_failures(stg_page *page, const json_t *views);
void stg_section_controls(stg_page *page, const json_t *views);
void stg_section_cases(stg_page *page, const json_t *views);
void stg_show_exports(stg_page *page, const json_t *views, const json_t *checks);

#endif
