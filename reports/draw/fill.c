#include "reports/draw/fill.h"

#include <stdlib.h>
#include <string.h>

stg_character stg_first_character(const char *text)
{
    static const unsigned smallest[] = {[2] = 0xA0, 0x800, 0x10000};
    static const stg_character none = {0, 1};
    const unsigned char *byte = (const unsigned char *)text;
    if (byte[0] < 0xC0 || byte[0] >= 0xF8)
        return byte[0] >= ' ' && byte[0] <= '~' ? (stg_character){byte[0], 1} : none;
    const int bytes = 2 + (byte[0] >= 0xE0) + (byte[0] >= 0xF0);
    unsigned code = byte[0] & (0x7FU >> bytes);
    for (int i = 1; i < bytes; i++) {
        if ((byte[i] & 0xC0) != 0x80)
            return none;
        code = code << 6 | (byte[i] & 0x3FU);
    }
    /* XML admits neither the surrogates nor U+FFFE and U+FFFF. */
    if ((code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF)
        return none;
    return code >= smallest[bytes] && code <= 0x10FFFF ? (stg_character){code, bytes} : none;
}

static void write_escaped(FILE *stream, const char *text)
{
    static const char *const entities[128] = {
        ['<'] = "&lt;",   ['>'] = "&gt;", ['&'] = "&amp;", ['"'] = "&quot;",
        ['\''] = "&#39;", ['\n'] = "\n",  ['\t'] = "\t"};
    while (*text) {
        const unsigned char byte = (unsigned char)*text;
        const stg_character next = stg_first_character(text);
        if (byte < 128 && entities[byte])
            fputs(entities[byte], stream);
        else if (next.code)
            fwrite(text, 1, (size_t)next.bytes, stream);
        else
            fputs("\uFFFD", stream);
        text += next.bytes;
    }
}

stg_slot stg_next_slot(const char *markup)
{
    stg_slot slot = {.start = markup + strcspn(markup, "{")};
    const char *rest = slot.start + (*slot.start != '\0');
    if (*rest && strchr("?#@:/", *rest))
        slot.sign = *rest++;
    const int path = (int)strcspn(rest, ":=}"), whole = (int)strcspn(rest, "}");
    snprintf(slot.path, sizeof slot.path, "%.*s", path, rest);
    if (whole > path)
        snprintf(slot.detail, sizeof slot.detail, "%.*s", whole - path - 1, rest + path + 1);
    slot.end = rest + whole + (rest[whole] != '\0');
    return slot;
}

stg_phrase stg_number_as(double value, const char *format)
{
    const int digits = *format == '.' ? (int)strtol(format + 1, NULL, 10) : 6;
    return strchr(format, 'e')   ? stg_phrase_of("%.*e", digits, value)
           : strchr(format, 'f') ? stg_phrase_of("%.*f", digits, value)
                                 : stg_phrase_of("%.*g", digits, value);
}

static void write_value(FILE *stream, const json_t *value, const char *format)
{
    if (json_is_string(value) && strcmp(format, "markup") == 0)
        fputs(json_string_value(value), stream);
    else if (json_is_string(value))
        write_escaped(stream, json_string_value(value));
    else if (json_is_number(value))
        fputs(stg_number_as(json_number_value(value), format).text, stream);
    else if (*format == '.')
        fputs("–", stream);
}

static void write_command(const stg_shell *shell, FILE *stream, const json_t *scope,
                          const char *command)
{
    char *line = stg_shell_command(shell, command, stg_json_text(scope, "folder"));
    write_escaped(stream, line ? line : "");
    free(line);
}

/* A command's paths may hold backquotes, so it runs to the last one. */
static void write_prose(const stg_shell *shell, FILE *stream, const json_t *scope, const char *text)
{
    char *copy = stg_format("%s", text), *rest = copy;
    for (char *open; rest && (open = strchr(rest, '`'));) {
        char *code = open + 1;
        char *close = strstr(code, "stagger ") == code ? strrchr(code, '`') : strchr(code, '`');
        if (!close)
            break;
        *open = *close = '\0';
        write_escaped(stream, rest);
        fputs("<code>", stream);
        write_command(shell, stream, scope, code);
        fputs("</code>", stream);
        rest = close + 1;
    }
    write_escaped(stream, rest ? rest : text);
    free(copy);
}

static bool holds(const json_t *value, const char *text)
{
    if (*text)
        return json_is_string(value) && strcmp(json_string_value(value), text) == 0;
    return json_is_true(value) || json_is_number(value) || json_string_length(value) > 0 ||
           json_array_size(value) > 0 || json_object_size(value) > 0;
}

/* Returns the {:} or {/} that ends this part. With a NULL stream it only looks for that. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the markup nests */
static stg_slot fill_part(const stg_shell *shell, FILE *stream, const json_t *scope,
                          const char *markup)
{
    for (;;) {
        stg_slot slot = stg_next_slot(markup);
        if (stream)
            fwrite(markup, 1, (size_t)(slot.start - markup), stream);
        if (!*slot.start || slot.sign == ':' || slot.sign == '/')
            return slot;
        const json_t *value = strcmp(slot.path, ".") == 0 ? scope : stg_json_at(scope, slot.path);
        if (slot.sign == '#') {
            STG_EACH (member, value)
                fill_part(shell, stream, member, slot.end);
            slot = fill_part(shell, json_is_object(value) ? stream : NULL, value, slot.end);
        } else if (slot.sign == '?') {
            const bool first = holds(value, slot.detail);
            slot = fill_part(shell, first ? stream : NULL, scope, slot.end);
            if (slot.sign == ':')
                slot = fill_part(shell, first ? NULL : stream, scope, slot.end);
        } else if (stream && strcmp(slot.detail, "command") == 0) {
            write_command(shell, stream, scope, stg_json_text(scope, slot.path));
        } else if (stream && strcmp(slot.detail, "prose") == 0) {
            write_prose(shell, stream, scope, stg_json_text(scope, slot.path));
        } else if (stream && slot.sign != '@') {
            write_value(stream, value, slot.detail);
        }
        markup = slot.end;
    }
}

void stg_fill_for(const stg_shell *shell, FILE *stream, const json_t *scope, const char *markup)
{
    fill_part(shell, stream, scope, markup);
}

void stg_fill(FILE *stream, const json_t *scope, const char *markup)
{
    static const stg_shell on_the_path;
    stg_fill_for(&on_the_path, stream, scope, markup);
}
