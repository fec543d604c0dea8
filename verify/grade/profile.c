#include "verify/grade/profile.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_PREAMBLE = 1000 };

typedef struct {
    const char *path;
    stg_error *error;
    char *rest; /* the text not yet read */
    int line;
    stg_row names, row;
    stg_columns columns;
    int width;               /* of every row */
    stg_separator separator; /* of the last row */
    bool marked[2];          /* a point, a comma has been seen in a number */
    int grouped_line[2];     /* where it stood as in 1.000 or 1,000 */
    size_t capacity;
} reader;

static const char comment_marks[] = "#%!/";

/* A spreadsheet's #N/A, #NUM! or #DIV/0! is a damaged value, which must not vanish as a comment. */
static bool is_error_value(const char *text)
{
    const size_t length = strspn(text, "#ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");
    return *text == '#' && (strncmp(text, "#N/A", 4) == 0 ||
                            (length > 3 && (text[length] == '!' || text[length] == '?')));
}

static bool is_comment(const char *line)
{
    const char *first = line + strspn(line, " \t\"");
    return *first != '\0' && strchr(comment_marks, *first) && !is_error_value(first);
}

static bool is_empty(const char *line)
{
    return line[strspn(line, " \t,;|\"")] == '\0';
}

/* Sets *line to NULL at the end of the text. */
static stg_status next_line(reader *in, char **line)
{
    *line = strsep(&in->rest, "\n");
    in->line++;
    if (!*line || is_comment(*line))
        return STG_OK;
    for (char *mark = strpbrk(*line, "#!"); mark; mark = strpbrk(mark + 1, "#!"))
        if (mark > *line && (mark[-1] == ' ' || mark[-1] == '\t') && !is_error_value(mark))
            *mark = '\0';
    if (strlen(*line) >= STG_MAX_LINE)
        return STG_REFUSE(in->error, "%s:%d: a line must have fewer than %d bytes", in->path,
                          in->line, STG_MAX_LINE);
    return STG_OK;
}

static bool fits(const stg_row *row, int width)
{
    return row->filled <= width && width <= row->count;
}

/* Splits the line in the way that finds most numbers. True if they outnumber the words. */
static bool split_numbers(stg_row *row, const char *line)
{
    int most = 1;
    stg_separator best = STG_SEPARATORS;
    for (stg_separator separator = 0; separator < STG_SEPARATORS; separator++) {
        int numbers = 0, words = 0;
        stg_row_split(row, line, separator);
        for (int i = 0; i < row->filled; i++) {
            double value = 0;
            if (stg_table_number(row->entry[i], &value))
                numbers++;
            else
                words += *row->entry[i] != '\0';
        }
        /* "0,5;1,5" has more parts between its commas, but not all of them are numbers. */
        if (numbers > most && numbers > words) {
            most = words == 0 ? STG_MAX_COLUMNS + 1 : numbers;
            best = separator;
        }
    }
    stg_row_split(row, line, best == STG_SEPARATORS ? STG_BY_BLANKS : best);
    return best != STG_SEPARATORS;
}

/* True if the line names the columns of in->row. Tries it again after any "VARIABLES =". */
static bool is_header(reader *in, const char *line, bool any_width)
{
    if (strlen(line) >= STG_MAX_LINE)
        return false;
    const char *mark = line + strspn(line, " \t");
    if (strspn(mark, comment_marks) > 0)
        line = mark + strspn(mark, comment_marks);
    const char *label_end = strpbrk(line, ":=");
    const char *const starts[] = {line, label_end ? label_end + 1 : NULL};
    for (int i = 0; i < 2 && starts[i]; i++) {
        for (stg_separator separator = 0; separator < STG_SEPARATORS; separator++) {
            stg_row_split(&in->names, starts[i], separator);
            in->width = in->names.filled;
            if ((any_width || fits(&in->row, in->width)) &&
                stg_columns_find(&in->names, &in->columns))
                return true;
        }
    }
    return false;
}

/* The nearest header among the lines above, or -1. One of the wrong width gives a clear error. */
static int find_header(reader *in, char *const *above, int count)
{
    for (int i = count - 1; i >= 0; i--)
        if (is_header(in, above[i], false))
            return i;
    for (int i = count - 1; i >= 0; i--)
        if (is_header(in, above[i], true))
            return i;
    return -1;
}

static stg_status refuse_row(reader *in, const char *line, int number)
{
    bool split = false;
    for (stg_separator separator = 0; !split && separator < STG_SEPARATORS; separator++) {
        stg_row_split(&in->row, line, separator);
        split = fits(&in->row, in->width);
    }
    for (int q = 0; split && q < STG_QUANTITIES; q++) {
        const int column = in->columns.of[q];
        double value = 0;
        if (column >= 0 && !stg_table_number(in->row.entry[column], &value))
            return STG_REFUSE(in->error, "%s:%d: '%.40s' in column %d (%.40s) is not a number",
                              in->path, number, in->row.entry[column], column + 1,
                              in->names.entry[column]);
    }
    return STG_REFUSE(in->error, "%s:%d: expected %d columns of numbers, but found '%.80s'",
                      in->path, number, in->width, line);
}

static bool starts_with_a_number(const char *line)
{
    const char first = line[strspn(line, " \t\"+-.")];
    return first >= '0' && first <= '9';
}

/* Reads past titles and the header, up to the first row of numbers. */
static stg_status read_preamble(reader *in, bool named, stg_profile *profile, char **line)
{
    char *above[MAX_PREAMBLE];
    int count = 0, searched = 0;
    bool saw_numbers = false;
    for (; count < MAX_PREAMBLE; above[count++] = *line) {
        STG_PROPAGATE(next_line(in, line));
        if (!*line)
            break;
        const char *time = strstr(*line, " time=");
        if (time)
            profile->time = strtod(time + strlen(" time="), NULL);
        if (is_comment(*line) || !split_numbers(&in->row, *line))
            continue;
        saw_numbers = true;
        if (named && in->row.count >= in->names.filled) {
            in->width = in->row.filled > in->names.filled ? in->row.filled : in->names.filled;
            return STG_OK;
        }
        const int header = named ? -1 : find_header(in, above + searched, count - searched);
        /* A damaged first row must not pass for a subtitle. */
        for (int i = searched + header + 1; header >= 0 && i < count; i++)
            if (starts_with_a_number(above[i]))
                return refuse_row(in, above[i], i + 1);
        if (header >= 0)
            return STG_OK;
        searched = count + 1;
    }
    if (!saw_numbers)
        return STG_REFUSE(in->error, "%s has no rows of numbers", in->path);
    if (named)
        return STG_REFUSE(in->error, "%s has fewer columns than the %d of --columns", in->path,
                          in->names.filled);
    return STG_REFUSE(in->error,
                      "%s has no header that names x and one of rho, u, p and e; name the columns "
                      "in order, as in --columns x,rho,-,p",
                      in->path);
}

static bool parse_row(reader *in, const char *line, stg_profile_row *row)
{
    stg_row_split(&in->row, line, in->separator);
    if (!fits(&in->row, in->width))
        return false;
    for (int q = 0; q < STG_QUANTITIES; q++) {
        const int column = in->columns.of[q];
        if (column >= 0 && !stg_table_number(in->row.entry[column], &row->value[q]))
            return false;
    }
    return true;
}

/* "1,000" is one, unless the file also has decimal points: then it may be a thousand. */
static stg_status watch_marks(reader *in, const char *entry)
{
    const char *digits = entry + strspn(entry, "+-"), *mark = strpbrk(entry, ".,");
    if (!mark)
        return STG_OK;
    const int kind = *mark == ',';
    in->marked[kind] = true;
    if (mark > digits && mark <= digits + 3 && *digits != '0' && strlen(mark) == 4 &&
        strspn(mark + 1, "0123456789") == 3)
        in->grouped_line[kind] = in->line;
    for (int k = 0; k < 2; k++)
        if (in->grouped_line[k] > 0 && in->marked[!k])
            return STG_REFUSE(in->error,
                              "%s:%d: a '%c' may mark thousands, as the file has '%c' too; write "
                              "one decimal mark, and nothing between thousands",
                              in->path, in->grouped_line[k], ".,"[k], ".,"[!k]);
    return STG_OK;
}

static stg_status add_row(reader *in, const char *line, stg_profile *profile)
{
    stg_profile_row row = {.line = in->line};
    for (int tried = 1; !parse_row(in, line, &row); tried++) {
        if (tried == STG_SEPARATORS)
            return refuse_row(in, line, in->line);
        in->separator = (in->separator + 1) % STG_SEPARATORS;
    }
    for (int q = 0; q < STG_QUANTITIES; q++)
        if (profile->has[q])
            STG_PROPAGATE(watch_marks(in, in->row.entry[in->columns.of[q]]));
    if (!isfinite(row.value[STG_X]))
        return STG_REFUSE(in->error, "%s:%d: x is not finite", in->path, in->line);
    if (profile->rows == STG_MAX_PROFILE_ROWS)
        return STG_REFUSE(in->error, "%s has more than the limit of %d rows", in->path,
                          STG_MAX_PROFILE_ROWS);
    if (profile->rows == in->capacity) {
        in->capacity = 2 * in->capacity + 64;
        stg_profile_row *grown = realloc(profile->row, in->capacity * sizeof *grown);
        STG_PROPAGATE(STG_ALLOCATED(grown, in->error));
        profile->row = grown;
    }
    profile->row[profile->rows++] = row;
    return STG_OK;
}

static stg_status note_columns(const reader *in, stg_profile *profile)
{
    if (in->columns.rival >= 0)
        return STG_REFUSE(in->error,
                          "%s: column %d (%s) holds the same quantity as an earlier one; choose "
                          "with --columns, as in --columns x,rho,-,p",
                          in->path, in->columns.rival + 1, in->names.entry[in->columns.rival]);
    if (in->width > STG_MAX_COLUMNS)
        return STG_REFUSE(in->error, "%s has more than the limit of %d columns", in->path,
                          STG_MAX_COLUMNS);
    for (int i = 0; i < in->names.filled; i++) {
        const char *name = in->names.entry[i];
        int q = 0;
        while (q < STG_QUANTITIES && in->columns.of[q] != i)
            q++;
        if (q < STG_QUANTITIES) {
            profile->has[q] = true;
            json_object_set_new(profile->columns, q == STG_X ? "x" : stg_field_names[q],
                                stg_json_string(name));
        } else if (*name) {
            json_array_append_new(profile->ignored, stg_json_string(name));
        }
    }
    return STG_OK;
}

static int by_x(const void *a, const void *b)
{
    const stg_profile_row *first = a, *second = b;
    if (first->value[STG_X] == second->value[STG_X])
        return first->line - second->line;
    return first->value[STG_X] < second->value[STG_X] ? -1 : 1;
}

static stg_status sort_rows(const reader *in, stg_profile *profile)
{
    const stg_profile_row *row = profile->row;
    if (profile->rows < 2)
        return STG_REFUSE(in->error, "%s has one row; a profile needs two or more", in->path);
    qsort(profile->row, profile->rows, sizeof *row, by_x);
    for (size_t i = 1; i < profile->rows; i++)
        if (row[i].value[STG_X] == row[i - 1].value[STG_X])
            return STG_REFUSE(in->error,
                              "%s:%d: x = %g is also on line %d; give one line of cells at one "
                              "time, with enough digits",
                              in->path, row[i].line, row[i].value[STG_X], row[i - 1].line);
    return STG_OK;
}

static stg_status read_rows(reader *in, const char *columns, stg_profile *profile)
{
    char *line = NULL;
    if (columns && !is_header(in, columns, true))
        return STG_REFUSE(in->error,
                          "--columns must name x and one of rho, u, p and e, as in x,rho,-,p");
    STG_PROPAGATE(read_preamble(in, columns != NULL, profile, &line));
    STG_PROPAGATE(note_columns(in, profile));
    while (line) {
        if (!is_comment(line) && !is_empty(line))
            STG_PROPAGATE(add_row(in, line, profile));
        STG_PROPAGATE(next_line(in, &line));
    }
    return sort_rows(in, profile);
}

stg_status stg_profile_read(const char *path, const char *columns, stg_profile *profile,
                            stg_error *error)
{
    char *text = NULL;
    *profile = (stg_profile){.columns = json_object(), .ignored = json_array(), .time = NAN};
    STG_PROPAGATE(stg_table_text(path, &text, error));
    reader in = {.path = path, .error = error, .rest = text};
    const stg_status status = read_rows(&in, columns, profile);
    free(text);
    return status;
}

void stg_profile_free(stg_profile *profile)
{
    free(profile->row);
    json_decref(profile->columns);
    json_decref(profile->ignored);
    *profile = (stg_profile){0};
}
