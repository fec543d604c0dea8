#include "base/json_pages.h"

#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/json_parse.h"

enum { PAGE_BYTES = 1 << 14 };

/* Whole items: the text between two of an array's brackets or commas. */
typedef struct {
    long start, end;
    int line;
    size_t first, items;
    bool parsed;
} page;

/* A stub is [its first page, one past its last, the page at hand, that page's items]. */
enum { FIRST, END, AT_HAND, ITEMS };

struct stg_json_pages {
    const char *path;
    FILE *stream;
    json_t *root;
    page *pages;
    size_t count, capacity;
    stg_status status;
    stg_error fault;
};

/* Follows brackets and strings, and leaves the rest of the syntax to Jansson. */
typedef struct {
    FILE *stream;
    long offset; /* of the next byte */
    int line, depth;
    bool quoted, escaped;
} walker;

static inline int step(walker *at)
{
    const int c = getc_unlocked(at->stream);
    at->offset += c != EOF;
    at->line += c == '\n';
    at->quoted ^= c == '"' && !at->escaped;
    at->escaped = at->quoted && c == '\\' && !at->escaped;
    if (!at->quoted)
        at->depth += (c == '[' || c == '{') - (c == ']' || c == '}');
    return c;
}

static bool add_page(stg_json_pages *file, page added)
{
    if (file->count == file->capacity) {
        page *larger = realloc(file->pages, (2 * file->count + 16) * sizeof *larger);
        if (!larger)
            return false;
        file->pages = larger;
        file->capacity = 2 * file->count + 16;
    }
    file->pages[file->count++] = added;
    return true;
}

/* From just inside an array to its end. The stub keeps the array's last byte and its lines. */
static bool cut_array(stg_json_pages *file, walker *at, FILE *top)
{
    const size_t first_page = file->count;
    const int first_line = at->line;
    page next = {.start = at->offset, .line = at->line};
    int c = 0;
    while ((c = step(at)) != EOF && at->depth > 1) {
        if (next.items == 0 && c > ' ')
            next.items = 1;
        if (c != ',' || at->depth > 2 || at->quoted)
            continue;
        if (at->offset - next.start < PAGE_BYTES) {
            next.items++;
            continue;
        }
        next.end = at->offset - 1;
        if (!add_page(file, next))
            return false;
        next = (page){at->offset, .line = at->line, .first = next.first + next.items, .items = 1};
    }
    next.end = at->offset - (c != EOF);
    if (!add_page(file, next))
        return false;
    fprintf(top, "%zu,%zu,-1,null", first_page, file->count);
    for (int line = first_line; line < at->line; line++)
        fputc('\n', top);
    return c == EOF || fputc(c, top) != EOF;
}

static stg_status read_top_level(stg_json_pages *file, stg_error *error)
{
    char *text = NULL;
    size_t size = 0;
    FILE *top = open_memstream(&text, &size);
    STG_PROPAGATE(STG_ALLOCATED(top, error));
    walker at = {file->stream, .line = 1};
    bool kept = true;
    for (int c = 0; kept && (c = step(&at)) != EOF;)
        kept = fputc(c, top) != EOF &&
               (c != '[' || at.depth != 2 || at.quoted || cut_array(file, &at, top));
    kept = fclose(top) == 0 && kept && text;
    const size_t mark = kept && strncmp(text, "\uFEFF", 3) == 0 ? 3 : 0;
    const stg_status status =
        kept ? stg_json_parse(file->path, 1, text + mark, size - mark, &file->root, error)
             : STG_FAIL(error, "out of memory while reading %s", file->path);
    free(text);
    return status;
}

/* NULL after any fault. */
static json_t *parse_page(stg_json_pages *file, page *asked)
{
    if (file->status != STG_OK)
        return NULL;
    const size_t size = (size_t)(asked->end - asked->start);
    char *text = malloc(size + 2);
    json_t *items = NULL;
    if (!text) {
        file->status = STG_FAIL(&file->fault, "out of memory while reading %s", file->path);
    } else if (fseek(file->stream, asked->start, SEEK_SET) != 0 ||
               fread(text + 1, 1, size, file->stream) != size) {
        file->status = STG_REFUSE(&file->fault, "cannot read %s to its end", file->path);
    } else {
        text[0] = '[';
        text[size + 1] = ']';
        file->status =
            stg_json_parse(file->path, asked->line, text, size + 2, &items, &file->fault);
    }
    free(text);
    if (items && json_array_size(items) != asked->items)
        file->status = STG_REFUSE(&file->fault, "%s:%d: not valid JSON: no value follows a comma",
                                  file->path, asked->line);
    asked->parsed = true;
    return items;
}

stg_status stg_json_pages_open(const char *path, size_t byte_limit, stg_json_pages **file,
                               stg_error *error)
{
    size_t size = 0;
    *file = calloc(1, sizeof **file);
    STG_PROPAGATE(STG_ALLOCATED(*file, error));
    (*file)->path = path;
    stg_status status = stg_file_open(path, byte_limit, &(*file)->stream, &size, error);
    if (status == STG_OK)
        status = read_top_level(*file, error);
    if (status == STG_OK)
        return STG_OK;
    /*
     * A syntax error within a page also breaks the top level, so the page's error is the one to
     * report.
     */
    const stg_status in_page = stg_json_pages_close(*file, error);
    *file = NULL;
    return in_page != STG_OK ? in_page : status;
}

const json_t *stg_json_pages_root(const stg_json_pages *file)
{
    return file->root;
}

/* The same array, if it is a stub. */
static json_t *stub_of(const stg_json_pages *file, const json_t *array)
{
    for (void *at = json_object_iter(file->root); at && json_is_array(array);
         at = json_object_iter_next(file->root, at))
        if (json_object_iter_value(at) == array)
            return json_object_iter_value(at);
    return NULL;
}

static json_int_t part_of(const json_t *stub, size_t part)
{
    return json_integer_value(json_array_get(stub, part));
}

size_t stg_json_pages_size(const stg_json_pages *file, const json_t *array)
{
    if (!stub_of(file, array))
        return json_array_size(array);
    const page *last = &file->pages[part_of(array, END) - 1];
    return last->first + last->items;
}

const json_t *stg_json_pages_item(stg_json_pages *file, const json_t *array, size_t i)
{
    json_t *stub = stub_of(file, array);
    if (!stub)
        return json_array_get(array, i);
    const json_int_t at_hand = part_of(stub, AT_HAND);
    json_int_t at =
        at_hand >= 0 && file->pages[at_hand].first <= i ? at_hand : part_of(stub, FIRST);
    while (at + 1 < part_of(stub, END) && file->pages[at + 1].first <= i)
        at++;
    if (at != at_hand) {
        json_integer_set(json_array_get(stub, AT_HAND), at);
        json_array_set_new(stub, ITEMS, parse_page(file, &file->pages[at]));
    }
    return file->status == STG_OK
               ? json_array_get(json_array_get(stub, ITEMS), i - file->pages[at].first)
               : NULL;
}

stg_status stg_json_pages_close(stg_json_pages *file, stg_error *error)
{
    for (size_t p = 0; p < file->count; p++)
        if (!file->pages[p].parsed)
            json_decref(parse_page(file, &file->pages[p]));
    const stg_status status = file->status;
    if (status != STG_OK)
        *error = file->fault;
    if (file->stream)
        fclose(file->stream);
    json_decref(file->root);
    free(file->pages);
    free(file);
    return status;
}
