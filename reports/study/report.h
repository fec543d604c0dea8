/* The report of a study, made from its records alone. */
#ifndef STG_REPORTS_REPORT_H
#define STG_REPORTS_REPORT_H

#include "base/json.h"
#include "reports/draw/site.h"

/*
 * Writes index.html, a page for each topic and each case, plots/ and tables/ from what
 * stg_results_load gave. Failed checks are reported, and are no error. A plot that cannot be drawn
 * is one, but the pages are written all the same.
 */
stg_status stg_report_write(const json_t *results, const stg_site *site, stg_error *error);

/* Refuses a folder in which a report of this study would replace a file that is not ours. */
stg_status stg_report_claim(const char *folder, const json_t *study, stg_error *error);

#endif
