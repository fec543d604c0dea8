/* One description of a table, written as HTML, CSV and LaTeX. Its rows are JSON objects. */
#ifndef STG_REPORT_TABLE_H
#define STG_REPORT_TABLE_H

#include "verify/report/page.h"

typedef enum { STG_AS_TEXT, STG_AS_WHOLE, STG_AS_FIXED, STG_AS_SCIENTIFIC } stg_notation;

typedef struct {
    const char *key; /* the CSV heading; NULL ends a list of columns */
    const char *html, *latex;
    const char *path; /* of the value in a row */
    stg_notation notation;
} stg_column;

/* Opens a table and writes the rows. The caller may add more, and ends it. */
void stg_table_show(stg_page *page, const stg_column *columns, const json_t *rows);
/* Writes STEM.csv, with every digit, and STEM.tex, and links to both. */
void stg_table_export(stg_page *page, const stg_column *columns, const json_t *rows,
                      const char *stem);

#endif
