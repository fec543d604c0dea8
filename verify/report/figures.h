/* The plots of one case. Each shows nothing if the record lacks its data. */
#ifndef STG_REPORT_FIGURES_H
#define STG_REPORT_FIGURES_H

#include "verify/report/entry.h"

void stg_figure_errors(stg_page *page, const json_t *entry);
void stg_figure_profile(stg_page *page, const json_t *entry, const stg_reported_field *field);
/* `key` is one of the arrays of the record's `field`, and `noun` says what it holds. */
void stg_figure_field(stg_page *page, const json_t *entry, const char *key, const char *noun);
/* The minima over time: of rho and e, and of R. */
void stg_figure_minima(stg_page *page, const json_t *entry);

/* Draws a plot into the case's file for this topic, and shows it. */
void stg_figure_show(stg_page *page, stg_plot *plot, const json_t *entry, const char *topic);

/* For plots of several cases: these add points to the last series. */
void stg_plot_errors(stg_plot *plot, const json_t *record, const char *key);
/* An empty plot with the axes of a run's profile. */
stg_plot stg_profile_plot(const char *title, const json_t *run, const stg_reported_field *field);
void stg_plot_exact(stg_plot *plot, const json_t *profile, const char *key);

#endif
