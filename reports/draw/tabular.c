/*
 * A table that is too wide is set smaller, and its text wraps. If even that is not enough, it is
 * cut into parts, each of which repeats the first column. Widths are in digits unless stated.
 */
#include "reports/draw/tabular.h"

#include <math.h>
#include <string.h>

#include "base/text.h"
#include "reports/draw/latex.h"

enum { TEXT_WIDTH = 344, LINES_A_PAGE = 41 };

typedef struct {
    int points;
    double digit, gap; /* in points: a digit of Computer Modern, and the space beside a cell */
    double narrowest;  /* of a column of text that wraps */
} font;

static const font fonts[] = {{10, 5, 6, INFINITY}, {8, 4.25, 3, 26}, {7, 3.99, 2, 14}};
enum { FONTS = sizeof fonts / sizeof *fonts };

typedef struct {
    int index;
    char alignment;
    double natural, width; /* of its cells on one line; and as it is set */
} column;

typedef struct {
    const font *in;
    column columns[STG_MOST_COLUMNS];
    int count;
} part;

static double width_of(const json_t *cell)
{
    return json_array_size(cell) > 1
               ? stg_latex_number_width(stg_json_number(cell, "0"), stg_json_text(cell, "1"))
               : stg_latex_width(stg_json_text(cell, "0"));
}

/* As narrow as it can be in this font. Outside the usual font, a heading wraps between its words.
 */
static column measure(const json_t *rows, int index, char alignment, const font *in)
{
    column own = {index, alignment, .natural = 0};
    bool has_text = false;
    STG_EACH (row, rows) {
        const json_t *cell = json_array_get(row, (size_t)index);
        has_text |= row_at > 0 && json_array_size(cell) == 1;
        own.natural = fmax(own.natural, row_at == 0 && in != fonts
                                            ? stg_latex_widest_word(stg_json_text(cell, "0"))
                                            : width_of(cell));
    }
    own.width = has_text ? fmin(own.natural, in->narrowest) : own.natural;
    return own;
}

/* In points. */
static double spare_of(const part *table)
{
    double spare = TEXT_WIDTH;
    for (int c = 0; c < table->count; c++)
        spare -= table->columns[c].width * table->in->digit + 2 * table->in->gap;
    return spare;
}

/* The first column, then as many as fit from `next` on, and at least one. */
static part part_from(const json_t *rows, const char *alignment, int next, const font *in)
{
    part table = {in, {measure(rows, 0, *alignment, in)}, 1};
    for (; alignment[next]; next++) {
        table.columns[table.count++] = measure(rows, next, alignment[next], in);
        if (table.count > 2 && spare_of(&table) < 0) {
            table.count--;
            break;
        }
    }
    return table;
}

static void share_spare_width(part *table)
{
    double lacking = 0;
    for (int c = 0; c < table->count; c++)
        lacking += table->columns[c].natural - table->columns[c].width;
    const double share = fmin(1, fmax(0, spare_of(table)) / table->in->digit / lacking);
    for (column *own = table->columns; lacking > 0 && own < table->columns + table->count; own++)
        own->width = share < 1 ? own->width + share * (own->natural - own->width) : own->natural;
}

static void write_cell(FILE *file, const part *table, const column *own, const json_t *cell,
                       bool heading)
{
    if (json_array_size(cell) > 1) {
        stg_latex_number(file, stg_json_number(cell, "0"), stg_json_text(cell, "1"));
    } else if (width_of(cell) <= own->width) {
        stg_latex_text(file, stg_json_text(cell, "0"), INFINITY);
    } else {
        fprintf(file, "\\parbox[%c]{%spt}{\\ragged%s\\strut ", heading ? 'b' : 't',
                stg_phrase_of("%.1f", own->width * table->in->digit).text,
                own->alignment == 'r' ? "left" : "right");
        stg_latex_text(file, stg_json_text(cell, "0"), own->width);
        fputs("\\strut}", file);
    }
}

static bool outgrows_a_page(const part *table, const json_t *rows)
{
    double lines = 0;
    STG_EACH (row, rows) {
        double most = 1;
        for (const column *own = table->columns; own < table->columns + table->count; own++)
            most = fmax(most, ceil(width_of(json_array_get(row, (size_t)own->index)) / own->width));
        lines += most;
    }
    return lines > LINES_A_PAGE;
}

static void write_part(FILE *file, const part *table, const json_t *rows)
{
    const bool is_long = outgrows_a_page(table, rows);
    fputs(is_long ? "% Needs \\usepackage{longtable}.\n" : "", file);
    if (table->in != fonts)
        fprintf(file,
                "{\\fontsize{%d}{%d}\\selectfont\\setlength{\\tabcolsep}{%dpt}"
                "\\renewcommand{\\arraystretch}{1.2}%%\n",
                table->in->points, table->in->points + 2, (int)table->in->gap);
    fputs(is_long ? "\\begin{longtable}{" : "\\noindent\\begin{tabular}{", file);
    for (int c = 0; c < table->count; c++)
        fputc(table->columns[c].alignment, file);
    fputs("}\n\\hline\n", file);
    STG_EACH (row, rows) {
        for (int c = 0; c < table->count; c++) {
            const column *own = &table->columns[c];
            write_cell(file, table, own, json_array_get(row, (size_t)own->index), row_at == 0);
            fputs(c + 1 < table->count ? " & " : " \\\\\n", file);
        }
        if (row_at == 0)
            fputs(is_long ? "\\hline\n\\endhead\n" : "\\hline\n", file);
    }
    fprintf(file, "\\hline\n\\end{%s}%s\n", is_long ? "longtable" : "tabular",
            table->in != fonts ? "}" : "");
}

void stg_tabular_write(FILE *file, const char *alignment, const json_t *rows)
{
    const int columns = (int)strlen(alignment);
    part table = part_from(rows, alignment, 1, fonts);
    for (int f = 1; f < FONTS && (table.count < columns || spare_of(&table) < 0); f++)
        table = part_from(rows, alignment, 1, &fonts[f]);
    for (;;) {
        share_spare_width(&table);
        write_part(file, &table, rows);
        const int next = table.columns[table.count - 1].index + 1;
        if (next == columns)
            return;
        fputs("\\par\\medskip\n", file);
        table = part_from(rows, alignment, next, table.in);
    }
}
