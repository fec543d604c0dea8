#include "verify/report/table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "verify/report/entry.h"

/* More rows than this do not fit on a page, and need LaTeX's longtable. */
enum { ROWS_A_PAGE = 40 };

static void show_cell(stg_page *page, const stg_column *column, const json_t *row)
{
    const double value = stg_json_number(row, column->path);
    if (column->notation == STG_AS_TEXT)
        stg_html(page, "<td>%s</td>", stg_json_text(row, column->path));
    else if (column->notation == STG_AS_WHOLE)
        stg_html(page, "<td class=\"n\">%.0f</td>", value);
    else if (column->notation == STG_AS_FIXED)
        stg_html(page, "<td class=\"n\">%.2f</td>", value);
    else
        stg_html(page, "<td class=\"n\">%.2e</td>", value);
}

void stg_table_show(stg_page *page, const stg_column *columns, const json_t *rows)
{
    stg_phrase headings = {""};
    for (const stg_column *column = columns; column->key; column++)
        headings = stg_phrase_of("%s|%s%s", headings.text,
                                 column->notation == STG_AS_TEXT ? "" : ">", column->html);
    stg_page_table(page, headings.text + 1);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        stg_html(page, "<tr>");
        for (const stg_column *column = columns; column->key; column++)
            show_cell(page, column, json_array_get(rows, i));
        stg_html(page, "</tr>\n");
    }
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
    for (const stg_column *column = columns; column->key; column++)
        fprintf(file, "%s%c", column->key, column[1].key ? ',' : '\n');
    for (size_t i = 0; i < json_array_size(rows); i++) {
        for (const stg_column *column = columns; column->key; column++) {
            const json_t *value = stg_json_at(json_array_get(rows, i), column->path);
            if (json_is_string(value))
                write_csv_text(file, json_string_value(value));
            else if (json_is_number(value))
                fputs(stg_shortest(json_number_value(value)).text, file);
            fputc(column[1].key ? ',' : '\n', file);
        }
    }
}

static void write_latex_text(FILE *file, const char *text)
{
    static const char *const commands[128] = {
        ['\\'] = "\\textbackslash{}",
        ['~'] = "\\textasciitilde{}",
        ['^'] = "\\textasciicircum{}",
        ['<'] = "\\textless{}",
        ['>'] = "\\textgreater{}",
        ['|'] = "\\textbar{}",
        ['`'] = "\\textasciigrave{}",
        ['"'] = "\\texttt{\"}",
        /* After the \\ that ends a row, these two would be read as its options. */
        ['['] = "{[}",
        ['*'] = "{*}"};
    for (; *text; text++) {
        const unsigned char byte = (unsigned char)*text;
        if (byte < 128 && commands[byte])
            fputs(commands[byte], file);
        else if (strchr("#$%&_{}", byte))
            fprintf(file, "\\%c", byte);
        else
            fputc(byte < ' ' || byte == 127 ? ' ' : byte, file);
    }
}

static void write_latex_cell(FILE *file, const stg_column *column, const json_t *row)
{
    const double value = stg_json_number(row, column->path);
    if (column->notation == STG_AS_TEXT) {
        write_latex_text(file, stg_json_text(row, column->path));
    } else if (isnan(value)) {
        fputs("--", file);
    } else if (column->notation == STG_AS_SCIENTIFIC && value != 0) {
        const stg_phrase digits = stg_phrase_of("%.2e", value);
        const size_t mantissa = strcspn(digits.text, "e");
        fprintf(file, "$%.*s \\times 10^{%ld}$", (int)mantissa, digits.text,
                strtol(digits.text + mantissa + 1, NULL, 10));
    } else {
        fprintf(file, "$%.*f$", column->notation == STG_AS_FIXED ? 2 : 0, value);
    }
}

static void write_latex(FILE *file, const stg_column *columns, const json_t *rows)
{
    const bool is_long = json_array_size(rows) > ROWS_A_PAGE;
    const char *environment = is_long ? "longtable" : "tabular";
    fprintf(file, "%s\\begin{%s}{", is_long ? "% Needs \\usepackage{longtable}.\n" : "",
            environment);
    for (const stg_column *column = columns; column->key; column++)
        fputc(column->notation == STG_AS_TEXT ? 'l' : 'r', file);
    fputs("}\n\\hline\n", file);
    for (const stg_column *column = columns; column->key; column++)
        fprintf(file, "%s%s", column->latex, column[1].key ? " & " : " \\\\\n");
    fputs(is_long ? "\\hline\n\\endhead\n" : "\\hline\n", file);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        for (const stg_column *column = columns; column->key; column++) {
            write_latex_cell(file, column, json_array_get(rows, i));
            fputs(column[1].key ? " & " : " \\\\\n", file);
        }
    }
    fprintf(file, "\\hline\n\\end{%s}\n", environment);
}

void stg_table_export(stg_page *page, const stg_column *columns, const json_t *rows,
                      const char *stem)
{
    static const struct {
        const char *name, *extension;
        void (*write)(FILE *file, const stg_column *columns, const json_t *rows);
    } formats[] = {{"CSV", "csv", write_csv}, {"LaTeX", "tex", write_latex}};
    for (size_t i = 0; i < sizeof formats / sizeof *formats; i++) {
        const stg_phrase name = stg_phrase_of("%s.%s", stem, formats[i].extension);
        stg_output output;
        stg_error error;
        stg_status status = stg_site_open(&page->site, name.text, &output, &error);
        if (status == STG_OK) {
            formats[i].write(output.stream, columns, rows);
            status = stg_output_commit(&output, &error);
        }
        stg_page_record(page, status, &error);
        if (status == STG_OK)
            stg_html(page, " <a href=\"%s\">%s</a>", name.text, formats[i].name);
    }
}
