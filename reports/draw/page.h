/*
 * An HTML page in the frame of templates/page.html, whose classes templates/style.css describes. A
 * page gathers its text and its plots, and stg_page_close writes them and reports the first error.
 */
#ifndef STG_REPORTS_PAGE_H
#define STG_REPORTS_PAGE_H

#include "reports/draw/fill.h"
#include "reports/draw/plot.h"

/* Markup for a scope with these keys. A tone is "pass", "fail", "warn" or "skip". */
#define STG_BADGE "<span class=\"badge {tone}\">{status}</span>"
#define STG_COMMAND "<pre class=\"command\">{command:command}</pre>\n"

typedef struct {
    stg_batch batch; /* also holds the site */
    json_t *files;   /* of the batch's pictures */
    json_t *frame;   /* the scope of page.html */
    json_t *caption; /* markup for the next picture */
    FILE *body;
    char *text;
    size_t length;
    stg_status status;
    stg_error error;
} stg_page;

/* An open page must stay where it is in memory. */
stg_status stg_page_open(stg_page *page, const stg_site *site, const char *title, stg_error *error);
/*
 * Draws the plots, and writes the page as `name`, at the top of the site. After an error the page
 * is still written, but it says "Incomplete" and shows no pass.
 */
stg_status stg_page_close(stg_page *page, const char *name, stg_error *error);
/* Keeps the page's first error. */
void stg_page_record(stg_page *page, stg_status status, const stg_error *error);

/* Adds markup, filled from the scope (fill.h). */
void stg_html(stg_page *page, const json_t *scope, const char *markup);
/* The same with a new scope, which it frees. */
void stg_html_new(stg_page *page, json_t *scope, const char *markup);
/* Sets the banner below the title. */
void stg_page_verdict(stg_page *page, const char *tone, const char *word, const char *detail);

/* Gives the next picture that is shown a caption. */
void stg_page_caption(stg_page *page, const json_t *scope, const char *markup);
/* Shows a file of the site, with a link to save it. Pictures that follow each other share a row. */
void stg_page_show(stg_page *page, const char *file, const char *description);
/* Shows the picture that was last added to the page's batch, which will be this file. */
void stg_page_drawn(stg_page *page, const char *file, const char *description);
/* Shows the plot, unless it has no series, and empties it. */
void stg_page_plot(stg_page *page, stg_plot *plot, const char *file);
/* Removes a file that an earlier page left, so that it does not stand in for a new one. */
void stg_page_withdraw(const stg_page *page, const char *file);

#endif
