#include "reports/draw/export.h"

#include <stdlib.h>
#include <string.h>

#include "reports/draw/tabular.h"

/* In place: without its tags, with its entities undone, and with single spaces. */
static void to_plain_text(char *html)
{
    static const char *const entities[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&#39;"};
    static const char characters[] = "<>&\"'";
    char *out = html;
    for (const char *in = html; *in;) {
        char next = *in == '\n' || strncmp(in, "<br>", 4) == 0 ? ' ' : *in == '<' ? '\0' : *in;
        size_t length = *in == '<' ? strcspn(in, ">") + (strchr(in, '>') != NULL) : 1;
        for (size_t i = 0; *in == '&' && i < sizeof entities / sizeof *entities; i++) {
            if (strncmp(in, entities[i], strlen(entities[i])) == 0) {
                next = characters[i];
                length = strlen(entities[i]);
            }
        }
        in += length;
        if (next && (next != ' ' || (out > html && out[-1] != ' ')))
            *out++ = next;
    }
    out[out > html && out[-1] == ' ' ? -1 : 0] = '\0';
}

/* A new [text] or [number, format]. A number that is missing is null. */
static json_t *cell_of(const stg_shell *shell, const stg_column *column, const json_t *row)
{
    const stg_slot slot = stg_next_slot(column->cell);
    const bool alone = !slot.sign && !*stg_next_slot(slot.end).start;
    json_t *value = stg_json_at(row, slot.path);
    if ((slot.sign == '@' || alone) && strcmp(slot.detail, "command") != 0) {
        if (json_is_number(value) || *slot.detail)
            return json_pack("[O?s]", json_is_number(value) ? value : NULL, slot.detail);
        return json_pack("[s]", stg_json_text(row, slot.path));
    }
    char *text = NULL;
    size_t length = 0;
    FILE *stream = open_memstream(&text, &length);
    if (stream) {
        stg_fill_for(shell, stream, row, column->cell);
        fclose(stream);
    }
    if (text)
        to_plain_text(text);
    json_t *cell = json_pack("[o]", stg_json_string(text ? text : ""));
    free(text);
    return cell;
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

static void write_csv(FILE *file, const json_t *rows, size_t first_row)
{
    STG_EACH (row, rows) {
        STG_EACH (cell, row_at >= first_row ? row : NULL) {
            const json_t *value = json_array_get(cell, 0);
            if (json_is_string(value))
                write_csv_text(file, json_string_value(value));
            else if (json_is_number(value))
                fputs(stg_shortest(json_number_value(value)).text, file);
            fputc(cell_at + 1 < json_array_size(row) ? ',' : '\n', file);
        }
    }
}

void stg_table_export(FILE *file, stg_table_format format, const stg_shell *shell,
                      const stg_column *columns, const json_t *rows, const char *header)
{
    json_t *cells = json_pack("[[]]");
    char alignment[STG_MOST_COLUMNS + 1] = "";
    for (int c = 0; c < STG_MOST_COLUMNS && columns[c].heading; c++) {
        alignment[c] = stg_is_set_right(&columns[c]) ? 'r' : 'l';
        json_array_append_new(json_array_get(cells, 0),
                              json_pack("[s]", stg_heading_of(&columns[c])));
    }
    STG_EACH (row, rows) {
        json_t *line = json_array();
        for (int c = 0; alignment[c]; c++)
            json_array_append_new(line, cell_of(shell, &columns[c], row));
        json_array_append_new(cells, line);
    }
    if (format == STG_CSV && header)
        fprintf(file, "%s\n", header);
    if (format == STG_CSV)
        write_csv(file, cells, header != NULL);
    else
        stg_tabular_write(file, alignment, cells);
    json_decref(cells);
}
