/* The pages of a report, and the sections of its index. Each is given the views that it is about.
 */
#ifndef STG_REPORTS_SECTIONS_H
#define STG_REPORTS_SECTIONS_H

#include "reports/study/view.h"

#define STG_BACK "<a href=\"index.html\">The whole report</a>"

/* case_page.c */
stg_status stg_case_page_write(const json_t *view, const stg_site *site, stg_error *error);
/* Shows a plot that the case's page has drawn, if there is one on this topic. */
bool stg_show_case_plot(stg_page *page, const json_t *view, const char *topic);

/* claims_page.c */
void stg_section_claims(stg_page *page, const json_t *views);

/* schemes_page.c. These two are given all the views. */
bool stg_has_rival(const json_t *views, const json_t *view);
stg_status stg_schemes_page_write(const json_t *views, const stg_site *site, stg_error *error);
void stg_section_schemes(stg_page *page, const json_t *views);

/* walls_page.c. It is given all the views. */
bool stg_is_on_walls_page(const json_t *views, const json_t *view);
stg_status stg_walls_page_write(const json_t *views, const stg_site *site, stg_error *error);
void stg_section_walls(stg_page *page, const json_t *views);

/* convergence.c */
void stg_show_overview(stg_page *page, const json_t *views);
void stg_section_orders(stg_page *page, const json_t *views);
void stg_section_weaknesses(stg_page *page, const json_t *views);
void stg_section_problems(stg_page *page, const json_t *views);

/* identities.c */
void stg_section_identities(stg_page *page, const json_t *views);
void stg_section_round_off(stg_page *page, const json_t *views);
void stg_section_positivity(stg_page *page, const json_t *views);

/* lists.c */
void stg_section_failures(stg_page *page, const json_t *views);
void stg_section_controls(stg_page *page, const json_t *views);
/* The cells of a view's run or mesh, with its regularity and its command. */
void stg_show_mesh(stg_page *page, const json_t *view, const json_t *run, const char *topic);
void stg_section_meshes(stg_page *page, const json_t *views);
void stg_section_cases(stg_page *page, const json_t *views);
void stg_show_exports(stg_page *page, const json_t *views, const json_t *checks);

#endif
