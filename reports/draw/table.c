#include "reports/draw/table.h"

#include <string.h>

#include "reports/draw/latex.h"

static bool is_right(const stg_column *column)
{
    return *column->heading == '>';
}

static const char *heading_of(const stg_column *column)
{
    return column->heading + is_right(column);
}

void stg_page_table(stg_page *page, const stg_column *columns, const json_t *rows)
{
    if (json_array_size(rows) == 0)
        return;
    fputs("<div class=\"scroll\"><table>\n<thead><tr>", page->body);
    for (const stg_column *column = columns; column->heading; column++)
        stg_html_new(page, stg_json_string(heading_of(column)),
                     is_right(column) ? "<th class=\"n\">{.}</th>" : "<th>{.}</th>");
    fputs("</tr></thead>\n<tbody>\n", page->body);
    STG_EACH (row, rows) {
        fputs("<tr>", page->body);
        for (const stg_column *column = columns; column->heading; column++) {
            fputs(is_right(column) ? "<td class=\"n\">" : "<td>", page->body);
            stg_html(page, row, column->cell);
            fputs("</td>", page->body);
        }
        fputs("</tr>\n", page->body);
    }
    fputs("</tbody></table></div>\n", page->body);
}

void stg_page_checks(stg_page *page, const json_t *checks)
{
    static const stg_column columns[] = {
        {"status", STG_CHECK_BADGE},
        {"check", "{name}"},
        {">value", "{value:.4g}"},
        {">limit", STG_CHECK_LIMIT},
        {"detail", "<span class=\"note\">{reason} {detail}</span>"},
        {0}};
    stg_page_table(page, columns, checks);
}

/* As RFC 4180. An apostrophe keeps a spreadsheet from running the text as a formula. */
static void write_csv_text(FILE *file, const char *text)
{
    const bool formula = *text && strchr("=+-@\t\r", *text);
    const bool quoted = strpbrk(text, "\",;\r\n");
    fprintf(file, "%s%s", quoted ? "\"" : "", formula ? "'" : "");
    for (; *text; text++) {
        if (*text == '"')
            fputc('"', file);
        fputc(*text, file);
    }
    fputs(quoted ? "\"" : "", file);
}

static void write_csv(FILE *file, const stg_column *columns, const json_t *rows)
{
    STG_EACH (row, rows) {
        for (const stg_column *column = columns; column->heading; column++) {
            const json_t *value = stg_json_at(row, stg_next_slot(column->cell).path);
            if (json_is_string(value))
                write_csv_text(file, json_string_value(value));
            else if (json_is_number(value))
                fputs(stg_shortest(json_number_value(value)).text, file);
            fputc(column[1].heading ? ',' : '\n', file);
        }
    }
}

static void write_latex(FILE *file, const stg_column *columns, const json_t *rows)
{
    enum { ROWS_A_PAGE = 40 };
    const bool is_long = json_array_size(rows) > ROWS_A_PAGE;
    fputs(is_long ? "% Needs \\usepackage{longtable}.\n\\begin{longtable}{" : "\\begin{tabular}{",
          file);
    for (const stg_column *column = columns; column->heading; column++)
        fputc(is_right(column) ? 'r' : 'l', file);
    fputs("}\n\\hline\n", file);
    for (const stg_column *column = columns; column->heading; column++) {
        stg_latex_text(file, heading_of(column));
        fputs(column[1].heading ? " & " : " \\\\\n", file);
    }
    fputs(is_long ? "\\hline\n\\endhead\n" : "\\hline\n", file);
    STG_EACH (row, rows) {
        for (const stg_column *column = columns; column->heading; column++) {
            const stg_slot slot = stg_next_slot(column->cell);
            if (*slot.detail)
                stg_latex_number(file, stg_json_number(row, slot.path), slot.detail);
            else
                stg_latex_text(file, stg_json_text(row, slot.path));
            fputs(column[1].heading ? " & " : " \\\\\n", file);
        }
    }
    fprintf(file, "\\hline\n\\end{%s}\n", is_long ? "longtable" : "tabular");
}

void stg_table_export(FILE *file, stg_table_format format, const stg_column *columns,
                      const json_t *rows, const char *header)
{
    if (format == STG_CSV)
        fprintf(file, "%s\n", header);
    (format == STG_CSV ? write_csv : write_latex)(file, columns, rows);
}

void stg_page_export(stg_page *page, const stg_column *columns, const json_t *rows,
                     const char *stem, const char *header)
{
    static const struct {
        const char *link, *extension;
    } formats[] = {[STG_CSV] = {" <a href=\"{.}\">CSV</a>", "csv"},
                   [STG_LATEX] = {" <a href=\"{.}\">LaTeX</a>", "tex"}};
    for (stg_table_format i = STG_CSV; i <= STG_LATEX; i++) {
        const stg_phrase name = stg_phrase_of("%s.%s", stem, formats[i].extension);
        stg_output output;
        stg_error error;
        stg_status status = stg_site_open(&page->batch.site, name.text, &output, &error);
        if (status == STG_OK) {
            stg_table_export(output.stream, i, columns, rows, header);
            status = stg_site_commit(&page->batch.site, name.text, &output, &error);
        }
        stg_page_record(page, status, &error);
        stg_html_new(page, stg_json_string(name.text), formats[i].link);
    }
}
