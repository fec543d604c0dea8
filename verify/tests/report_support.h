/* For tests that write pages into their scratch folder and read them back. */
#ifndef STG_TESTS_REPORT_SUPPORT_H
#define STG_TESTS_REPORT_SUPPORT_H

#include "verify/report/page.h"
#include "verify/tests/support.h"

stg_site scratch_site(void);
/* Opens page.html. */
stg_page open_page(const char *title);
void close_page(stg_page *page);

/* How often the text stands in the file, which must exist. */
int occurrences(const char *path, const char *text);
void assert_holds(const char *path, const char *text);

#endif
