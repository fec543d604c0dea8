#include "base/text.h"

#include <errno.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/c_locale.h"

/* Returns the end of the number that starts the text, or NULL. */
static const char *read_decimal(const char *text, double *value)
{
    char digits[128] = "";
    const size_t length = strspn(text, "+-.0123456789eE");
    if (length == 0 || length >= sizeof digits)
        return NULL;
    /* A copy keeps strtod from reading "0x8" as hexadecimal. */
    memcpy(digits, text, length);
    char *end = NULL;
    *value = stg_strtod(digits, &end);
    return *end == '\0' && isfinite(*value) ? text + length : NULL;
}

/* The same, for a decimal or a fraction of two. */
static const char *read_number(const char *text, double *value)
{
    const char *end = read_decimal(text, value);
    const char *slash = end ? end + strspn(end, " ") : "";
    if (*slash != '/')
        return end;
    double denominator = 0;
    end = read_decimal(slash + 1 + strspn(slash + 1, " "), &denominator);
    *value /= denominator;
    return isfinite(*value) ? end : NULL;
}

bool stg_parse_number(const char *text, double *value)
{
    const char *end = read_number(text, value);
    return end && *end == '\0';
}

bool stg_parse_integer(const char *text, long long *value)
{
    char *end = NULL;
    errno = 0;
    *value = strtoll(text, &end, 10);
    return strspn(text, "+-0123456789") > 0 && *end == '\0' && errno == 0;
}

int stg_parse_numbers(const char *text, char separator, double *values, int capacity)
{
    for (int count = 0; count < capacity; count++) {
        text = read_number(text + strspn(text, " \t"), &values[count]);
        if (!text)
            return -1;
        text += strspn(text, " \t");
        if (*text == '\0')
            return count + 1;
        if (*text++ != separator)
            return -1;
    }
    return -1;
}

stg_digits stg_shortest(double value)
{
    STG_IN_C_LOCALE;
    stg_digits digits;
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits.text, sizeof digits.text, "%.*g", precision, value);
        if (strtod(digits.text, NULL) == value)
            break;
    }
    return digits;
}

stg_phrase stg_phrase_of(const char *format, ...)
{
    STG_IN_C_LOCALE;
    stg_phrase phrase;
    va_list values;
    va_start(values, format);
    vsnprintf(phrase.text, sizeof phrase.text, format, values);
    va_end(values);
    return phrase;
}

char *stg_format(const char *format, ...)
{
    STG_IN_C_LOCALE;
    va_list values;
    va_start(values, format);
    const int length = vsnprintf(NULL, 0, format, values);
    va_end(values);
    char *text = length < 0 ? NULL : malloc((size_t)length + 1);
    if (text) {
        va_start(values, format);
        vsnprintf(text, (size_t)length + 1, format, values);
        va_end(values);
    }
    return text;
}

static void write_shell_word(FILE *line, const char *word)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+,-./:=@_";
    if (*word && word[strspn(word, plain)] == '\0') {
        fputs(word, line);
        return;
    }
    fputc('\'', line);
    for (; *word; word++) {
        if (*word == '\'')
            fputs("'\\''", line);
        else
            fputc(*word, line);
    }
    fputc('\'', line);
}

char *stg_shell_line(const char *const *words, int count)
{
    char *text = NULL;
    size_t size = 0;
    FILE *line = open_memstream(&text, &size);
    if (!line)
        return NULL;
    for (int i = 0; i < count; i++) {
        if (i > 0)
            fputc(' ', line);
        write_shell_word(line, words[i]);
    }
    fclose(line);
    return text;
}

void stg_strings_add(stg_strings *list, const char *format, ...)
{
    STG_IN_C_LOCALE;
    char text[1024];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    char **items = realloc(list->item, (list->count + 1) * sizeof *items);
    if (!items)
        return;
    list->item = items;
    items[list->count] = strdup(text);
    list->count += items[list->count] != NULL;
}

void stg_strings_free(stg_strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->item[i]);
    free(list->item);
    *list = (stg_strings){0};
}
