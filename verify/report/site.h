/* A folder of pages, plots and tables, and what their writers share. */
#ifndef STG_REPORT_SITE_H
#define STG_REPORT_SITE_H

#include "base/file.h"

typedef struct {
    const char *folder;    /* where the files go */
    const char *templates; /* reports/, with the gnuplot scripts, the style and the page frame */
} stg_site;

/* Opens a file of the site, such as "plots/sod.svg", and makes the folders above it. */
stg_status stg_site_open(const stg_site *site, const char *name, stg_output *output,
                         stg_error *error);
/* The caller frees *text. */
stg_status stg_site_template(const stg_site *site, const char *name, char **text, stg_error *error);

/* The bytes in the printable UTF-8 character that starts the text, or 0 if none does. */
int stg_printable_length(const char *text);

#endif
