#include "verify/report/page.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "verify/check.h"

static const char body_slot[] = "{{body}}";

void stg_markup_escape(FILE *stream, const char *text)
{
    static const char *const entities[128] = {
        ['<'] = "&lt;",   ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;",
        ['\''] = "&#39;", ['\n'] = "\n",  ['\t'] = "\t"};
    while (text && *text) {
        const unsigned char byte = (unsigned char)*text;
        const int length = stg_printable_length(text);
        if (byte < 128 && entities[byte])
            fputs(entities[byte], stream);
        else if (length > 0)
            fwrite(text, 1, (size_t)length, stream);
        else
            fputs("\uFFFD", stream);
        text += length > 0 ? length : 1;
    }
}

void stg_page_record(stg_page *page, stg_status status, const stg_error *error)
{
    if (page->status == STG_OK && status != STG_OK) {
        page->status = status;
        page->error = *error;
    }
}

static void write_real(FILE *stream, char conversion, int precision, double value)
{
    if (isnan(value))
        fputs("–", stream);
    else if (conversion == 'e')
        fprintf(stream, "%.*e", precision, value);
    else if (conversion == 'f')
        fprintf(stream, "%.*f", precision, value);
    else
        fprintf(stream, "%.*g", precision, value);
}

/* Writes the conversion that follows a percent sign. Returns its end, or NULL if it is unknown. */
static const char *convert(FILE *stream, const char *format, va_list *values)
{
    int precision = 6;
    const char *real = format;
    if (*real == '.') {
        char *end = NULL;
        precision = (int)strtol(real + 1, &end, 10);
        real = end;
    }
    if (*real && strchr("efg", *real)) {
        write_real(stream, *real, precision, va_arg(*values, double));
        return real + 1;
    }
    if (*format == 's')
        stg_markup_escape(stream, va_arg(*values, const char *));
    else if (*format == 'd')
        fprintf(stream, "%d", va_arg(*values, int));
    else if (strncmp(format, "ld", 2) == 0)
        fprintf(stream, "%ld", va_arg(*values, long));
    else if (strncmp(format, "zu", 2) == 0)
        fprintf(stream, "%zu", va_arg(*values, size_t));
    else if (*format == '%')
        fputc('%', stream);
    else
        return NULL;
    return format + strspn(format, "lz") + 1;
}

void stg_html(stg_page *page, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *rest = format;
    while (rest && *rest) {
        const size_t markup = strcspn(rest, "%");
        fwrite(rest, 1, markup, page->output.stream);
        rest += markup;
        if (*rest)
            rest = convert(page->output.stream, rest + 1, &values);
    }
    va_end(values);
    stg_error error;
    if (!rest)
        stg_page_record(page, STG_FAIL(&error, "stg_html cannot convert \"%s\"", format), &error);
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

stg_status stg_page_open(stg_page *page, const stg_site *site, const char *name, const char *title,
                         stg_error *error)
{
    stg_status status = STG_OK;
    char *style = NULL;
    *page = (stg_page){.site = *site};
    STG_TRY(stg_site_template(site, "page.html", &page->frame, error));
    STG_TRY(stg_site_template(site, "style.css", &style, error));
    if (!strstr(page->frame, body_slot))
        STG_TRY(STG_FAIL(error, "%s/page.html has no %s", site->templates, body_slot));
    STG_TRY(stg_site_open(site, name, &page->output, error));
    for (const char *rest = page->frame; !starts_with(rest, body_slot); rest++) {
        if (starts_with(rest, "{{title}}")) {
            stg_html(page, "%s", title);
            rest = strchr(rest, '}') + 1;
        } else if (starts_with(rest, "{{style}}")) {
            fputs(style, page->output.stream);
            rest = strchr(rest, '}') + 1;
        } else {
            fputc(*rest, page->output.stream);
        }
    }
done:
    free(style);
    if (status != STG_OK)
        stg_page_discard(page);
    return status;
}

stg_status stg_page_close(stg_page *page, stg_error *error)
{
    fputs(strstr(page->frame, body_slot) + strlen(body_slot), page->output.stream);
    const stg_status status = stg_output_commit(&page->output, error);
    stg_page_discard(page);
    if (status != STG_OK || page->status == STG_OK)
        return status;
    *error = page->error;
    return page->status;
}

void stg_page_discard(stg_page *page)
{
    stg_output_discard(&page->output);
    free(page->frame);
    page->frame = NULL;
}

void stg_page_verdict(stg_page *page, const char *tone, const char *verdict, const char *detail)
{
    stg_html(page, "<p class=\"verdict %s\"><strong>%s</strong> %s</p>\n", tone, verdict, detail);
}

void stg_page_badge(stg_page *page, const char *tone, const char *text)
{
    stg_html(page, "<span class=\"badge %s\">%s</span>", tone, text);
}

void stg_page_command(stg_page *page, const char *command)
{
    stg_html(page, "<pre class=\"command\">%s</pre>\n", command);
}

void stg_page_table(stg_page *page, const char *headings)
{
    stg_html(page, "<div class=\"scroll\"><table>\n<thead><tr>");
    for (const char *rest = headings; rest;) {
        char heading[STG_LABEL_SIZE];
        const char *bar = strchr(rest, '|');
        const bool right = *rest == '>';
        snprintf(heading, sizeof heading, "%.*s", (int)strcspn(rest + right, "|"), rest + right);
        stg_html(page, right ? "<th class=\"n\">%s</th>" : "<th>%s</th>", heading);
        rest = bar ? bar + 1 : NULL;
    }
    stg_html(page, "</tr></thead>\n<tbody>\n");
}

void stg_page_table_end(stg_page *page)
{
    stg_html(page, "</tbody></table></div>\n");
}

static void write_check(stg_page *page, const json_t *check)
{
    const char *tone = stg_check_failed(check) ? "fail" : stg_json_text(check, "status");
    const char *relation = stg_json_text(check, "relation");
    if (strcmp(relation, "<=") == 0)
        relation = "≤";
    else if (strcmp(relation, ">=") == 0)
        relation = "≥";
    stg_html(page, "<tr><td>");
    stg_page_badge(page, tone, tone);
    stg_html(page, "</td><td>%s</td><td class=\"n\">%.4g</td><td class=\"n\">%s %.4g</td>",
             stg_json_text(check, "name"), stg_json_number(check, "value"), relation,
             stg_json_number(check, "limit"));
    stg_html(page, "<td class=\"note\">%s %s</td></tr>\n", stg_json_text(check, "reason"),
             stg_json_text(check, "detail"));
}

static void write_checks(stg_page *page, const json_t *checks, bool failures_only)
{
    size_t rows = 0;
    for (size_t i = 0; i < json_array_size(checks); i++) {
        const json_t *check = json_array_get(checks, i);
        if (failures_only && !stg_check_failed(check))
            continue;
        if (rows++ == 0)
            stg_page_table(page, "status|check|>value|>limit|detail");
        write_check(page, check);
    }
    if (rows > 0)
        stg_page_table_end(page);
}

void stg_page_checks(stg_page *page, const json_t *checks)
{
    write_checks(page, checks, false);
}

void stg_page_failures(stg_page *page, const json_t *checks)
{
    write_checks(page, checks, true);
}

void stg_page_picture(stg_page *page, const char *name, const char *description, stg_status drawn,
                      const stg_error *error)
{
    stg_page_record(page, drawn, error);
    if (drawn == STG_OK)
        stg_html(page, "<a class=\"plot\" href=\"%s\"><img src=\"%s\" alt=\"%s\"></a>\n", name,
                 name, description);
    else
        stg_html(page, "<p class=\"callout fail\">A plot is missing. %s</p>\n", error->message);
}

void stg_page_plot(stg_page *page, stg_plot *plot, const char *name)
{
    stg_error error;
    char description[3 * STG_LABEL_SIZE];
    snprintf(description, sizeof description, "%s: %s against %s",
             plot->title ? plot->title : "Plot", plot->y.label ? plot->y.label : "y",
             plot->x.label ? plot->x.label : "x");
    stg_page_picture(page, name, description, stg_plot_draw(plot, &page->site, name, &error),
                     &error);
}
