/* Runs a script of reports/ on a plot's data. No shell is involved. */
#ifndef STG_REPORT_GNUPLOT_H
#define STG_REPORT_GNUPLOT_H

#include "verify/report/site.h"

/* Writes the variables and data blocks that a script expects. */
typedef void stg_gnuplot_data(FILE *input, const void *subject);

/* Feeds gnuplot style.gp, the data and the script, and stores the SVG as `name` in the site. */
stg_status stg_gnuplot_run(const stg_site *site, const char *script, stg_gnuplot_data *data,
                           const void *subject, const char *name, stg_error *error);

/* Writes any text as a string constant, for use with `noenhanced`. NULL is the empty text. */
void stg_gnuplot_string(FILE *input, const char *text);
/* Writes the line `variable = "text"`. */
void stg_gnuplot_assign(FILE *input, const char *variable, const char *text);

#endif
