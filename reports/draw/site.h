/* A folder of pages, plots and tables. */
#ifndef STG_REPORTS_SITE_H
#define STG_REPORTS_SITE_H

#include "base/file.h"
#include "base/json.h"
#include "reports/draw/shell.h"

typedef struct {
    const char *folder;    /* where the files go */
    const char *templates; /* reports/, whose templates/ has the frame, the style and the scripts */
    stg_shell shell;
    const char *night;   /* the name of the night that this is the report of, or NULL */
    const json_t *frame; /* what templates/page.html says on every page, or NULL */
} stg_site;

/* The two files of a table, for a list of patterns. */
#define STG_TABLE_FILES(name) "tables/" name ".csv", "tables/" name ".tex"

/*
 * Comes before any other use of the folder. Refuses if a file that is not ours matches one of the
 * shell patterns, which end with NULL. The files of releases that kept no inventory are recognised
 * and listed.
 */
stg_status stg_site_claim(const char *folder, const char *const *patterns, stg_error *error);
/* The same refusal for one more pattern. */
stg_status stg_site_require_own(const char *folder, const char *pattern, stg_error *error);
/* Removes the pages, plots and tables that stagger wrote there, and no other file. */
void stg_site_remove(const char *folder);

/*
 * Opens a file of the site, such as "plots/sod.svg", and makes the folders above it. Refuses to
 * replace a file that is not ours.
 */
stg_status stg_site_open(const stg_site *site, const char *name, stg_output *output,
                         stg_error *error);
/* Puts that file in place, and lists it as ours. */
stg_status stg_site_commit(const stg_site *site, const char *name, stg_output *output,
                           stg_error *error);
/* The caller frees *text. */
stg_status stg_site_template(const stg_site *site, const char *name, char **text, stg_error *error);

#endif
