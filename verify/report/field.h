/* Pictures of a record's 2D `field`, drawn by reports/field.gp. */
#ifndef STG_REPORT_FIELD_H
#define STG_REPORT_FIELD_H

#include "verify/report/page.h"

/* Colours the cells by field[key], or with a NULL key draws the bare mesh. */
void stg_page_field(stg_page *page, const json_t *field, const char *key, const char *title,
                    const char *name);

#endif
