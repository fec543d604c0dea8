/* The front page of a nightly site, made from the nights' numbers alone. */
#ifndef STG_VERIFY_NIGHTLY_FRONT_PAGE_H
#define STG_VERIFY_NIGHTLY_FRONT_PAGE_H

#include "verify/nightly/history.h"
#include "verify/report/page.h"

/* Writes index.html and trends/, and gives the findings (findings.h) that they show. */
stg_status stg_front_page_write(const stg_site *site, int today, json_t **findings,
                                stg_error *error);

/* Its parts. A row's trends have the anchor "trend-ROW". */
void stg_front_page_grid(stg_page *page, const stg_history *history, int today);
void stg_front_page_trends(stg_page *page, const stg_history *history);

#endif
