/* Runs a script of reports/ on a plot's data. No shell is involved. */
#ifndef STG_REPORT_GNUPLOT_H
#define STG_REPORT_GNUPLOT_H

#include "verify/report/site.h"

typedef struct {
    const char *script;
    /* Writes the variables and data blocks that the script expects, for picture `index`. */
    void (*write)(FILE *input, const void *subject, int index);
    const void *subject;
    const char *const *names; /* of the pictures' SVG files in the site */
    int count;
} stg_gnuplot_job;

/* Feeds one gnuplot, for each picture, style.gp, the data and the script. */
stg_status stg_gnuplot_run(const stg_site *site, const stg_gnuplot_job *job, stg_error *error);

/* Writes any text as a string constant, for use with `noenhanced`. NULL is the empty text. */
void stg_gnuplot_string(FILE *input, const char *text);
/* Writes the line `variable = "text"`. */
void stg_gnuplot_assign(FILE *input, const char *variable, const char *text);

#endif
