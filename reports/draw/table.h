/* One description of a table gives its HTML, CSV and LaTeX. Its rows are an array of scopes. */
#ifndef STG_REPORTS_TABLE_H
#define STG_REPORTS_TABLE_H

#include "reports/draw/page.h"

typedef struct {
    const char *heading; /* plain text, after a ">" if the column is set right; NULL ends a list */
    const char *cell;    /* markup (fill.h). CSV and LaTeX take the value of its first place */
} stg_column;

/* With no rows it shows nothing. */
void stg_page_table(stg_page *page, const stg_column *columns, const json_t *rows);
typedef enum { STG_CSV, STG_LATEX } stg_table_format;
/* A CSV has every digit, below the line `header`. */
void stg_table_export(FILE *file, stg_table_format format, const stg_column *columns,
                      const json_t *rows, const char *header);
/* Writes STEM.csv and STEM.tex, and links to both. */
void stg_page_export(stg_page *page, const stg_column *columns, const json_t *rows,
                     const char *stem, const char *header);

/* Cells for a check. */
#define STG_CHECK_BADGE                                                \
    "{?inconclusive}<span class=\"badge warn\">inconclusive</span>{:}" \
    "<span class=\"badge {status}\">{status}</span>{/}"
#define STG_CHECK_LIMIT "{?relation=<=}≤{:}{?relation=>=}≥{:}{relation}{/}{/} {limit:.4g}"
void stg_page_checks(stg_page *page, const json_t *checks);

#endif
