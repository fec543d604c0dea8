/*
 * An HTML page in the frame of reports/page.html, whose classes reports/style.css describes. A page
 * remembers its first error, so only stg_page_open and stg_page_close need checking.
 */
#ifndef STG_REPORT_PAGE_H
#define STG_REPORT_PAGE_H

#include "verify/report/plot.h"

typedef struct {
    stg_site site;
    stg_output output;
    char *frame;
    stg_status status;
    stg_error error;
} stg_page;

/* `name`, such as "index.html", lies at the top of the site. The title is also the heading. */
stg_status stg_page_open(stg_page *page, const stg_site *site, const char *name, const char *title,
                         stg_error *error);
/* Puts the page in place, even if a plot failed: the page then says so, and so does the status. */
stg_status stg_page_close(stg_page *page, stg_error *error);
/* Keeps the page's first error, for stg_page_close to return. */
void stg_page_record(stg_page *page, stg_status status, const stg_error *error);
/* Leaves any earlier page as it was. Does nothing to a page that is closed or all zeros. */
void stg_page_discard(stg_page *page);

/*
 * As printf, for %s, %d, %ld, %zu, %% and %.Ne, %.Nf, %.Ng. The format is markup, and every %s is
 * escaped, for text and quoted attributes alike. A NaN shows as a dash.
 */
void stg_html(stg_page *page, const char *format, ...) STG_PRINTF(2, 3);
/* Writes text, escaped for HTML or XML, to any stream. What XML cannot hold becomes U+FFFD. */
void stg_markup_escape(FILE *stream, const char *text);

/* A tone is "pass", "fail", "warn" or "skip". */
void stg_page_verdict(stg_page *page, const char *tone, const char *verdict, const char *detail);
void stg_page_badge(stg_page *page, const char *tone, const char *text);
void stg_page_command(stg_page *page, const char *command);
/* Opens a table with these "|"-separated headings; one that starts with ">" is set right, as are
 * cells of class "n". The caller writes the rows. */
void stg_page_table(stg_page *page, const char *headings);
void stg_page_table_end(stg_page *page);
/* A table of all the checks, or of those that failed. With no row to show it writes nothing. */
void stg_page_checks(stg_page *page, const json_t *checks);
void stg_page_failures(stg_page *page, const json_t *checks);

/* Draws the plot, which empties it, and shows it. Plots that follow each other share a row. */
void stg_page_plot(stg_page *page, stg_plot *plot, const char *name);
/* Shows the picture `name`, or the error if drawing it did not give STG_OK. */
void stg_page_picture(stg_page *page, const char *name, const char *description, stg_status drawn,
                      const stg_error *error);

#endif
