/* One description of a table gives its HTML, CSV and LaTeX, and the key to its symbols. */
#ifndef STG_REPORTS_TABLE_H
#define STG_REPORTS_TABLE_H

#include "reports/draw/export.h"
#include "reports/draw/page.h"

/*
 * Shows the rows, and links to tables/NAME.csv and .tex, which it writes. With no rows it shows and
 * writes nothing. A row that has the key `group_heading` starts a group.
 */
void stg_page_table(stg_page *page, const stg_column *columns, const json_t *rows,
                    const char *name);
/* The same, with a header line for the CSV in place of the headings. */
void stg_page_headed_table(stg_page *page, const stg_column *columns, const json_t *rows,
                           const char *name, const char *header);
/* The two files and their links alone, even with no rows. */
void stg_page_export(stg_page *page, const stg_column *columns, const json_t *rows,
                     const char *name, const char *header);

/* Cells for a check. */
#define STG_CHECK_BADGE                                                \
    "{?inconclusive}<span class=\"badge warn\">inconclusive</span>{:}" \
    "<span class=\"badge {status}\">{status}</span>{/}"
/* In a control, to fail is what a check should do. */
#define STG_CONTROL_BADGE                                                            \
    "{?inconclusive}<span class=\"badge warn\">inconclusive</span>{:}{?status=fail}" \
    "<span class=\"badge pass\">catches it</span>{:}<span class=\"badge skip\">"     \
    "{?status=pass}holds{:}{status}{/}</span>{/}{/}"
#define STG_CHECK_LIMIT \
    "{?limit}{?relation=<=}≤{:}{?relation=>=}≥{:}{relation}{/}{/} {/}{limit:.4g}"
/* `cases` is the case that has these checks, or an array of those that they name. */
void stg_page_checks(stg_page *page, const json_t *cases, const json_t *checks, bool of_control,
                     const char *name);

#endif
