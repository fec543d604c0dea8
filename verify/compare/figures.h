/* The plots of the before-and-after page. Each shows nothing if it has nothing to draw. */
#ifndef STG_COMPARE_FIGURES_H
#define STG_COMPARE_FIGURES_H

#include "verify/report/page.h"

/* Each case's largest difference, against what rounding explains. */
void stg_figure_distances(stg_page *page, const json_t *cases);
/* For the two sides of a case in their summaries, of which `before` may be NULL. */
void stg_figure_both_errors(stg_page *page, const json_t *before, const json_t *after);
void stg_figure_both_profiles(stg_page *page, const json_t *before, const json_t *after);
/* For entry number `index` of what stg_compare_costs gave. */
void stg_figure_cost(stg_page *page, const json_t *cost, size_t index);

#endif
