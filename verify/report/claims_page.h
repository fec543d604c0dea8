/* The report's page on the paper's claims. */
#ifndef STG_REPORT_CLAIMS_PAGE_H
#define STG_REPORT_CLAIMS_PAGE_H

#include "verify/json.h"
#include "verify/report/site.h"

/* True if the results have a `claims` case that is not marked as a control, run or missing. */
bool stg_results_have_claims(const json_t *results);
/* Writes claims.html, with an anchor for each claim's name, and its plots. */
stg_status stg_claims_page_write(const json_t *results, const stg_site *site, stg_error *error);

#endif
