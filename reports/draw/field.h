/* Pictures of a 2D run or mesh, drawn by templates/field.gp. Each shows nothing without data. */
#ifndef STG_REPORTS_FIELD_H
#define STG_REPORTS_FIELD_H

#include "reports/draw/page.h"

typedef struct {
    const char *title, *subtitle;
    const json_t *run; /* a record with a `field` or `pictures` */
    const char *key;   /* of the values that colour the cells */
    double low, high;  /* the range of the colours; if they are equal, that of the values */
} stg_field_figure;

/* Each says whether it showed a picture. */
bool stg_page_field(stg_page *page, stg_field_figure figure, const char *file);
/* `cells` is a record's `field`, `sketch` or `close_up`. */
bool stg_page_mesh(stg_page *page, const char *title, const char *subtitle, const json_t *cells,
                   const char *file);

#endif
