/* Strict reading of numbers, and strings built on the heap. */
#ifndef STG_BASE_TEXT_H
#define STG_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* True if the whole text is one finite number, such as 0.4 or 5/3: "0.4x" and "nan" are not. */
bool stg_parse_number(const char *text, double *value);
bool stg_parse_integer(const char *text, long long *value);
/* Reads at most `capacity` numbers between separators. Returns their count, or -1. */
int stg_parse_numbers(const char *text, char separator, double *values, int capacity);

/* The shortest decimal text that reads back as the same double. */
typedef struct {
    char text[32];
} stg_digits;
stg_digits stg_shortest(double value);

/* A short text, returned by value and cut to fit. */
typedef struct {
    char text[256];
} stg_phrase;
stg_phrase stg_phrase_of(const char *format, ...) STG_PRINTF(1, 2);
/* The list with one more item, which follows the separator unless it is the first. */
static inline stg_phrase stg_phrase_listed(stg_phrase list, const char *item, const char *separator)
{
    return stg_phrase_of("%s%s%s", list.text, *list.text ? separator : "", item);
}

/* A list of texts, which starts as all zeros. */
typedef struct {
    size_t count;
    char **item;
} stg_strings;
/* Adds nothing if memory runs out. */
void stg_strings_add(stg_strings *list, const char *format, ...) STG_PRINTF(2, 3);
void stg_strings_free(stg_strings *list);

/* The caller frees these. NULL means out of memory. */
char *stg_format(const char *format, ...) STG_PRINTF(1, 2) __attribute__((malloc));
/* One line that a POSIX shell splits back into these words. */
char *stg_shell_line(const char *const *words, int count);

#endif
