/* The errors and orders of one `converge` case, as the page of orders and its own show them. */
#ifndef STG_REPORTS_STUDY_LEVELS_H
#define STG_REPORTS_STUDY_LEVELS_H

#include "reports/study/view.h"

/* Markup for what stg_order_view gives. */
#define STG_ORDER                                                                  \
    "{?round_off}<span class=\"note\">round-off</span>{:}<span class=\"{tone}\" "  \
    "title=\"{check.reason}\"><b>{value:.2f}</b><span class=\"mark\">{?early}*{/}" \
    "{?check.status=skip}†{/}</span><small>± {spread:.2f} ({expected:.2g})</small></span>{/}"

/* A new object: the fitted order of a field in a norm, and the check on it. */
json_t *stg_order_view(const json_t *record, const char *key, int norm);
/* These are in the norm that its command asked for, and show nothing for another kind of case. */
void stg_show_fitted_orders(stg_page *page, const json_t *view);
void stg_show_levels(stg_page *page, const json_t *view);

#endif
