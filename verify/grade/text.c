#include "verify/grade/text.h"

#include <ctype.h>
#include <iconv.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"

/* By the byte order mark or, without one, by the zeros of a first character that is ASCII. */
static const char *wide_encoding(const char *bytes, size_t size)
{
    if (size < 4)
        return NULL;
    if (memcmp(bytes, "\xFF\xFE\0\0", 4) == 0 || memcmp(bytes, "\0\0\xFE\xFF", 4) == 0)
        return "UTF-32";
    if (memcmp(bytes, "\xFF\xFE", 2) == 0 || bytes[1] == '\0')
        return "UTF-16LE";
    return memcmp(bytes, "\xFE\xFF", 2) == 0 || bytes[0] == '\0' ? "UTF-16BE" : NULL;
}

/* Replaces *bytes by UTF-8, which takes at most three bytes for every two. */
static bool convert(const char *encoding, char **bytes, size_t *size)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if (converter == (iconv_t)-1) // NOLINT(performance-no-int-to-ptr): iconv's sign of failure
        return false;
    size_t left = *size, room = *size / 2 * 3;
    char *converted = calloc(room + 1, 1);
    char *from = *bytes, *to = converted;
    const bool good = converted && iconv(converter, &from, &left, &to, &room) != (size_t)-1;
    iconv_close(converter);
    free(*bytes);
    *bytes = converted;
    *size = (size_t)(to - converted);
    return good;
}

static void simplify(char *text)
{
    static const struct {
        const char *from, *to;
    } changes[] = {{"\r\n", "\n"},  {"\r", "\n"},     {"\f", " "},     {"\x1A", ""},
                   {"\uFEFF", ""},  {"\u200B", ""},   {"\u00A0", " "}, {"\u202F", " "},
                   {"\u2212", "-"}, {"\u201C", "\""}, {"\u201D", "\""}};
    enum { CHANGES = sizeof changes / sizeof *changes };
    char *to = text;
    for (const char *from = text; *from;) {
        int i = *from >= ' ' && *from <= '~' ? CHANGES : 0;
        while (i < CHANGES && strncmp(from, changes[i].from, strlen(changes[i].from)) != 0)
            i++;
        if (i == CHANGES) {
            *to++ = *from++;
            continue;
        }
        from += strlen(changes[i].from);
        if (*changes[i].to)
            *to++ = *changes[i].to;
    }
    *to = '\0';
}

stg_status stg_table_text(const char *path, char **text, stg_error *error)
{
    size_t size = 0;
    STG_PROPAGATE(stg_file_read(path, STG_MAX_TABLE_BYTES, text, &size, error));
    const char *encoding = wide_encoding(*text, size);
    if ((encoding && !convert(encoding, text, &size)) || strlen(*text) != size) {
        free(*text);
        *text = NULL;
        return STG_REFUSE(error, "%s is binary, or cut within a character; save it as text or CSV",
                          path);
    }
    simplify(*text);
    return STG_OK;
}

/* The length of the separator that starts the text, or 0. */
static size_t separator_at(const char *text, stg_separator separator)
{
    static const char marks[STG_SEPARATORS] = {
        [STG_BY_SEMICOLON] = ';', [STG_BY_TAB] = '\t', [STG_BY_COMMA] = ',', [STG_BY_BAR] = '|'};
    if (marks[separator])
        return *text == marks[separator];
    const size_t blanks = strspn(text, " \t");
    if (separator == STG_BY_WIDE_GAP && blanks == 1 && *text == ' ')
        return 0;
    /* A unit, as in "x [m]", belongs to the name before it. The label in "[2]=x" does not. */
    const char *next = text + blanks;
    const bool unit = (*next == '(' || *next == '[') && next[strspn(next, "[0123456789]")] != '=';
    return unit ? 0 : blanks;
}

/* Copies the entry that starts the line, trimmed and unquoted. Returns where it stopped. */
static const char *copy_entry(const char *line, stg_separator separator, char *entry)
{
    char *end = entry;
    bool quoted = false, bracketed = false;
    for (; *line && (quoted || bracketed || !separator_at(line, separator)); line++) {
        if (*line == '(' || *line == '[')
            bracketed = strpbrk(line, ")]") != NULL;
        if (*line == ')' || *line == ']')
            bracketed = false;
        if (*line == '"')
            quoted = !quoted;
        else if (end > entry || !isblank((unsigned char)*line))
            *end++ = *line;
    }
    while (end > entry && isblank((unsigned char)end[-1]))
        end--;
    *end = '\0';
    return line;
}

void stg_row_split(stg_row *row, const char *line, stg_separator separator)
{
    char *entry = row->storage;
    row->count = row->filled = 0;
    if (separator == STG_BY_BLANKS || separator == STG_BY_WIDE_GAP)
        line += strspn(line, " \t");
    while (row->count <= STG_MAX_COLUMNS) {
        line = copy_entry(line, separator, entry);
        row->entry[row->count++] = entry;
        if (*entry)
            row->filled = row->count;
        if (*line == '\0')
            return;
        entry += strlen(entry) + 1;
        line += separator_at(line, separator);
    }
}

/* Fortran prints stars for a number too large for its field, and old Windows 1.#INF or 1.#QNAN. */
static bool is_not_finite(const char *entry)
{
    entry += *entry == '+' || *entry == '-';
    return strncasecmp(entry, "nan(", 4) == 0 || strcasecmp(entry, "nan") == 0 ||
           strcasecmp(entry, "inf") == 0 || strcasecmp(entry, "infinity") == 0 ||
           strncmp(entry, "1.#", 3) == 0 || (*entry && entry[strspn(entry, "*")] == '\0');
}

bool stg_table_number(const char *entry, double *value)
{
    char plain[128];
    const size_t length = strspn(entry, "+-.,0123456789eEdD");
    *value = NAN;
    if (length == 0 || entry[length] || length + 2 > sizeof plain)
        return is_not_finite(entry);
    const size_t sign = *entry == '+' || *entry == '-';
    const size_t mantissa = sign + strspn(entry + sign, ".,0123456789");
    const char *exponent = entry + mantissa;
    memcpy(plain, entry, mantissa);
    char *end = plain + mantissa;
    char *comma = memchr(plain, ',', mantissa);
    if (comma && comma + 1 < end)
        *comma = '.';
    if (*exponent) {
        /* Fortran drops the letter before an exponent of three digits. */
        const bool letter = isalpha((unsigned char)*exponent);
        if (!letter && (strlen(exponent) != 4 || !memchr(plain, '.', mantissa)))
            return false;
        *end++ = 'e';
        exponent += letter;
    }
    memcpy(end, exponent, strlen(exponent) + 1);
    *value = strtod(plain, &end);
    return *end == '\0';
}
