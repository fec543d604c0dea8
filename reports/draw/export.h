/* A table as CSV or LaTeX. Its rows are an array of scopes for its columns' markup. */
#ifndef STG_REPORTS_EXPORT_H
#define STG_REPORTS_EXPORT_H

#include "reports/draw/fill.h"

/*
 * A cell exports the value of its one place, or of a leading {@place}. Any other exports the text
 * that it shows.
 */
typedef struct {
    const char *heading; /* plain text, after a ">" if the column is set right; NULL ends a list */
    const char *cell;    /* markup (fill.h) */
} stg_column;

static inline bool stg_is_set_right(const stg_column *column)
{
    return *column->heading == '>';
}

static inline const char *stg_heading_of(const stg_column *column)
{
    return column->heading + stg_is_set_right(column);
}

typedef enum { STG_CSV, STG_LATEX } stg_table_format;
/* A CSV has every digit, below the line `header`, or below the headings if that is NULL. */
void stg_table_export(FILE *file, stg_table_format format, const stg_shell *shell,
                      const stg_column *columns, const json_t *rows, const char *header);

#endif
