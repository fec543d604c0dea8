/*
 * Markup with places that are filled from JSON. Text is escaped for HTML and XML alike, inside
 * quoted attributes too. A path is as in stg_json_at, and "." is the scope itself.
 *
 *     {path}               text, or a number as %g; nothing if it is missing
 *     {path:.2e}           a number as printf would write it, with e, f or g; a dash if missing
 *     {path:markup}        text that is markup already
 *     {path:command}       a command, as it runs in the reader's shell, with the scope's `folder`
 *     {path:prose}         text, in which what stands between backquotes is code or such a command
 *     {@path:.2e}          nothing; it names the value that a table's cell exports
 *     {?path}…{:}…{/}      the first part if the value is there and not false or empty, else the
 *                          second, which may be left out
 *     {?path=text}…{/}     the same, if the value is this text
 *     {#path}…{/}          once for each member of an array, or for one object, as the scope
 */
#ifndef STG_REPORTS_FILL_H
#define STG_REPORTS_FILL_H

#include <stdio.h>

#include "base/text.h"
#include "reports/draw/shell.h"
#include "verify/record/query.h"

void stg_fill(FILE *stream, const json_t *scope, const char *markup);
void stg_fill_for(const stg_shell *shell, FILE *stream, const json_t *scope, const char *markup);

/* The first place in some markup. */
typedef struct {
    char sign; /* '?', '#', '@', ':' or '/'; 0 for a value */
    char path[80];
    char detail[40];         /* what follows ':' or '=' */
    const char *start, *end; /* both are the end of the markup if it has no place */
} stg_slot;
stg_slot stg_next_slot(const char *markup);
/* A number in a format such as ".2e". */
stg_phrase stg_number_as(double value, const char *format);

/* The printable UTF-8 character that starts the text, and its bytes; 0 and 1 if none does. */
typedef struct {
    unsigned code;
    int bytes;
} stg_character;
stg_character stg_first_character(const char *text);

#endif
