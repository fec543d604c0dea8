/* The key to the symbols in a part of a page. */
#ifndef STG_REPORTS_SYMBOLS_H
#define STG_REPORTS_SYMBOLS_H

#include "reports/draw/page.h"

/* Of the page's text so far, in bytes. */
size_t stg_page_length(stg_page *page);
/* Adds a note on each symbol that the page has shown since it had that length. */
void stg_page_explain(stg_page *page, size_t start);

#endif
