/* A LaTeX table that fits the 345 pt of an article's text, and needs no package but longtable. */
#ifndef STG_REPORTS_TABULAR_H
#define STG_REPORTS_TABULAR_H

#include <stdio.h>

#include "verify/record/query.h"

enum { STG_MOST_COLUMNS = 40 };

/*
 * `alignment` has an l or an r for each column. The first of the rows holds the headings. A cell is
 * [text] or [number, format].
 */
void stg_tabular_write(FILE *file, const char *alignment, const json_t *rows);

#endif
