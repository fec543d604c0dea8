/* The legacy .vtk format: a line that starts with a keyword, then its numbers as text or packed. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "meshes/files/vtk/reader.h"

typedef struct {
    stg_vtk_reader *reader;
    stg_vtk_span rest, line; /* after the keyword's line, and what is left of that line */
    bool binary, structured;
    stg_vtk_structure shape; /* an unstructured grid has only its points there */
    stg_vtk_array types, ends, vertices;
    int components; /* of the last array */
    enum { ON_NOTHING_YET, ON_POINTS, ON_CELLS } values_lie;
    int32_t rows;
} legacy_file;

static bool is(stg_vtk_word word, const char *keyword)
{
    return strcasecmp(word.text, keyword) == 0;
}

static stg_vtk_span next_line(stg_vtk_span *rest)
{
    const char *end = memchr(rest->at, '\n', (size_t)(rest->end - rest->at));
    const stg_vtk_span line = {rest->at, end ? end : rest->end};
    rest->at = end ? end + 1 : rest->end;
    return line;
}

static stg_vtk_word first_word(stg_vtk_span line)
{
    return stg_vtk_next_word(&line);
}

/* METADATA may follow any array, up to a blank line. An unnamed component has one too. */
static stg_vtk_word next_keyword(legacy_file *file)
{
    for (;;) {
        stg_vtk_word word = stg_vtk_next_word(&file->rest);
        file->line = next_line(&file->rest);
        if (!is(word, "METADATA"))
            return word;
        while (*(word = first_word(next_line(&file->rest))).text)
            for (int c = 0; is(word, "COMPONENT_NAMES") && c < file->components &&
                            file->rest.at < file->rest.end;
                 c++)
                next_line(&file->rest);
    }
}

/* Moves to the next line if that starts with the keyword. Packed data may stand there instead. */
static bool accept_keyword(legacy_file *file, const char *keyword)
{
    const char *at = file->rest.at + strspn(file->rest.at, " \t\r\n");
    return strncasecmp(at, keyword, strlen(keyword)) == 0 && is(next_keyword(file), keyword);
}

static stg_status read_count(legacy_file *file, int32_t *count)
{
    return stg_vtk_count(stg_vtk_next_word(&file->line).text, "a size", count, file->reader->error);
}

static stg_status skip_bytes(legacy_file *file, double count)
{
    if (count > (double)(file->rest.end - file->rest.at))
        return STG_REFUSE(file->reader->error, "the file is cut short");
    file->rest.at += (size_t)count;
    return STG_OK;
}

/*
 * As text, a string takes a line. In a binary file its length comes first, in 8, 4, 2 or 1 bytes,
 * as the top two bits say.
 */
static stg_status skip_string(legacy_file *file)
{
    const uint8_t *head = (const uint8_t *)file->rest.at;
    const int size = 8 >> (*head >> 6);
    STG_PROPAGATE(skip_bytes(file, file->binary ? size : 1));
    if (file->binary)
        return skip_bytes(
            file, (double)(stg_vtk_bits(head, size, true) & (UINT64_MAX >> (66 - 8 * size))));
    if (*head != '\n')
        next_line(&file->rest);
    return STG_OK;
}

static stg_status read_numbers(legacy_file *file, const char *type_name, double count,
                               stg_vtk_array *array)
{
    const stg_vtk_number *type = stg_vtk_number_named(type_name);
    file->components = array->components;
    if (!type)
        return STG_REFUSE(file->reader->error, "'%.40s' is no type of number", type_name);
    if (!file->binary) {
        /* The numbers may start on the keyword's own line. */
        if (file->line.at < file->line.end)
            file->rest.at = file->line.at;
        return stg_vtk_text_numbers(file->reader, &file->rest, type, count, array);
    }
    if (count * type->bytes > (double)(file->rest.end - file->rest.at))
        return STG_REFUSE(file->reader->error, "the file is too short for %.0f numbers", count);
    STG_PROPAGATE(stg_vtk_reserve(file->reader, count, array));
    stg_vtk_unpack(file->rest.at, type, true, array);
    file->rest.at += array->count * (size_t)type->bytes;
    return STG_OK;
}

/* For a line whose next word is the type. */
static stg_status read_typed(legacy_file *file, double count, stg_vtk_array *array)
{
    return read_numbers(file, stg_vtk_next_word(&file->line).text, count, array);
}

/* Strings, bits and colours are passed over, and leave the array without values. */
static stg_status read_values(legacy_file *file, stg_vtk_word type, double count,
                              stg_vtk_array *array)
{
    stg_vtk_array unused = *array;
    file->components = array->components;
    if (is(type, "string") || is(type, "utf8_string")) {
        for (int64_t i = 0; (double)i < count; i++)
            STG_PROPAGATE(skip_string(file));
        return STG_OK;
    }
    if (!is(type, "bit") && !is(type, "colour"))
        return read_numbers(file, type.text, count, array);
    return file->binary ? skip_bytes(file, is(type, "bit") ? ceil(count / 8) : count)
                        : read_numbers(file, "float", count, &unused);
}

/* Version 5 lists offsets and vertices. Before it, each cell is its count and then its vertices. */
static stg_status read_cells(legacy_file *file)
{
    stg_error *error = file->reader->error;
    int32_t cells = 0, size = 0;
    STG_PROPAGATE(read_count(file, &cells));
    STG_PROPAGATE(read_count(file, &size));
    if (accept_keyword(file, "OFFSETS")) {
        STG_PROPAGATE(read_typed(file, cells, &file->ends));
        if (cells == 0 || file->ends.value[0] != 0 || !is(next_keyword(file), "CONNECTIVITY"))
            return STG_REFUSE(error, "the OFFSETS must start at 0, and CONNECTIVITY follow them");
        file->ends.value++;
        file->ends.count--;
        return read_typed(file, size, &file->vertices);
    }
    STG_PROPAGATE(read_numbers(file, "int", size, &file->vertices));
    STG_PROPAGATE(stg_vtk_reserve(file->reader, fmin(cells, size), &file->ends));
    double *list = file->vertices.value;
    for (int32_t k = 0, at = 0; k < cells; k++) {
        if (at == size || !(list[at] >= 0 && list[at] < size - at))
            return STG_REFUSE(error, "cell %d does not fit in the list of %d numbers", k, size);
        const int32_t count = (int32_t)list[at];
        memmove(&list[at - k], &list[at + 1], (size_t)count * sizeof *list);
        at += count + 1;
        file->ends.value[k] = at - k - 1;
    }
    return STG_OK;
}

static stg_status read_line_of(legacy_file *file, int count, double *value)
{
    for (int i = 0; i < count; i++)
        if (!stg_parse_number(stg_vtk_next_word(&file->line).text, &value[i]))
            return STG_REFUSE(file->reader->error, "%d numbers must follow", count);
    return STG_OK;
}

static stg_status read_geometry(legacy_file *file, stg_vtk_word keyword)
{
    static const char *const axes[3] = {"X_COORDINATES", "Y_COORDINATES", "Z_COORDINATES"};
    stg_vtk_structure *shape = &file->shape;
    int32_t count = 0;
    if (is(keyword, "CELLS"))
        return read_cells(file);
    if (is(keyword, "ORIGIN"))
        return read_line_of(file, 3, shape->origin);
    if (is(keyword, "SPACING") || is(keyword, "ASPECT_RATIO"))
        return read_line_of(file, 3, shape->spacing);
    if (is(keyword, "EXTENT") || is(keyword, "DIMENSIONS")) {
        for (int c = 0; c < 3 && is(keyword, "EXTENT"); c++)
            STG_PROPAGATE(read_line_of(file, 2, shape->extent[c]));
        for (int c = 0; c < 3 && is(keyword, "DIMENSIONS"); c++) {
            STG_PROPAGATE(read_count(file, &count));
            shape->extent[c][1] = count - 1;
        }
        return STG_OK;
    }
    stg_vtk_array *array = is(keyword, "POINTS")       ? &shape->x
                           : is(keyword, "CELL_TYPES") ? &file->types
                                                       : NULL;
    for (int c = 0; c < 3; c++)
        array = is(keyword, axes[c]) ? &shape->axis[c] : array;
    if (!array)
        return STG_REFUSE(file->reader->error, "this is no keyword of a grid");
    STG_PROPAGATE(read_count(file, &count));
    array->components = array == &shape->x ? 3 : 1;
    if (array == &file->types)
        return read_numbers(file, "int", count, array);
    return read_typed(file, (double)array->components * count, array);
}

static stg_status build_grid(legacy_file *file)
{
    if (file->structured)
        return stg_vtk_set_structure(file->reader, &file->shape, 0);
    STG_PROPAGATE(stg_vtk_set_points(file->reader, &file->shape.x));
    return stg_vtk_set_cells(file->reader, &file->types, &file->ends, &file->vertices);
}

/* A name's blanks are written as %20. */
static stg_vtk_array array_named(const legacy_file *file, stg_vtk_word name)
{
    stg_vtk_array array = {.on_points = file->values_lie == ON_POINTS, .components = 1};
    const char *c = name.text;
    for (size_t i = 0; *c && i < sizeof array.name - 1; i++) {
        const bool escaped = *c == '%' && strspn(c + 1, "0123456789ABCDEFabcdef") >= 2;
        array.name[i] = escaped ? (char)strtol((char[3]){c[1], c[2]}, NULL, 16) : *c;
        c += escaped ? 3 : 1;
    }
    return array;
}

static stg_status read_field_array(legacy_file *file, stg_vtk_word name)
{
    stg_vtk_array array = array_named(file, name);
    int32_t rows = 0;
    if (is(name, "NULL_ARRAY"))
        return STG_OK;
    STG_PROPAGATE(read_count(file, &array.components));
    STG_PROPAGATE(read_count(file, &rows));
    STG_PROPAGATE(
        read_values(file, stg_vtk_next_word(&file->line), (double)rows * array.components, &array));
    if (file->values_lie != ON_NOTHING_YET)
        return stg_vtk_add_values(file->reader, &array);
    if (stg_vtk_names_time(array.name) && array.count == 1)
        file->reader->time = array.value[0];
    return STG_OK;
}

static stg_status read_field(legacy_file *file)
{
    int32_t arrays = 0;
    stg_vtk_next_word(&file->line);
    STG_PROPAGATE(read_count(file, &arrays));
    for (int32_t i = 0; i < arrays; i++) {
        const stg_vtk_word name = next_keyword(file);
        const stg_status status = read_field_array(file, name);
        if (status != STG_OK) {
            stg_error_prefix(file->reader->error, "array '%.40s'", name.text);
            return status;
        }
    }
    return STG_OK;
}

static stg_status read_attribute(legacy_file *file, stg_vtk_word keyword)
{
    /* A count of 0 stands on the line, before any type. */
    static const struct {
        const char *keyword;
        int components;
    } kinds[] = {{"SCALARS", 1},       {"VECTORS", 3},     {"NORMALS", 3},
                 {"TENSORS", 9},       {"TENSORS6", 6},    {"GLOBAL_IDS", 1},
                 {"PEDIGREE_IDS", 1},  {"EDGE_FLAGS", 1},  {"TEXTURE_COORDINATES", 0},
                 {"COLOR_SCALARS", 0}, {"LOOKUP_TABLE", 0}};
    stg_vtk_array array = array_named(file, stg_vtk_next_word(&file->line));
    size_t kind = 0;
    while (kind < sizeof kinds / sizeof *kinds && !is(keyword, kinds[kind].keyword))
        kind++;
    if (kind == sizeof kinds / sizeof *kinds)
        return STG_REFUSE(file->reader->error, "this is no kind of values that is read");
    array.components = kinds[kind].components;
    if (array.components == 0)
        STG_PROPAGATE(read_count(file, &array.components));
    const stg_vtk_word colour = {"colour"};
    if (is(keyword, "LOOKUP_TABLE"))
        return read_values(file, colour, 4.0 * array.components, &array);
    const stg_vtk_word type =
        is(keyword, "COLOR_SCALARS") ? colour : stg_vtk_next_word(&file->line);
    if (is(keyword, "SCALARS")) {
        if (*first_word(file->line).text)
            STG_PROPAGATE(read_count(file, &array.components));
        if (accept_keyword(file, "LOOKUP_TABLE"))
            stg_vtk_next_word(&file->line);
    }
    STG_PROPAGATE(read_values(file, type, (double)file->rows * array.components, &array));
    return stg_vtk_add_values(file->reader, &array);
}

static stg_status read_section(legacy_file *file, stg_vtk_word keyword)
{
    if (is(keyword, "FIELD"))
        return read_field(file);
    if (!is(keyword, "POINT_DATA") && !is(keyword, "CELL_DATA"))
        return (file->values_lie == ON_NOTHING_YET ? read_geometry : read_attribute)(file, keyword);
    if (file->values_lie == ON_NOTHING_YET)
        STG_PROPAGATE(build_grid(file));
    file->values_lie = is(keyword, "POINT_DATA") ? ON_POINTS : ON_CELLS;
    return read_count(file, &file->rows);
}

/* As in "CONSERVED vars at time= 2.0e-01, level= 0". */
static double time_in_title(stg_vtk_span title)
{
    char text[257];
    snprintf(text, sizeof text, "%.*s", (int)fmin(256, (double)(title.end - title.at)), title.at);
    for (char *at = text; *at; at++) {
        if (strncasecmp(at, "time", 4) != 0 || (at > text && !strchr(" ,;(", at[-1])))
            continue;
        char *number = at + 4 + strspn(at + 4, " =:'\"");
        double time = NAN;
        number[strspn(number, "+-.0123456789eE")] = '\0';
        return stg_parse_number(number, &time) ? time : NAN;
    }
    return NAN;
}

static stg_status read_header(legacy_file *file)
{
    next_line(&file->rest);
    const double time = time_in_title(next_line(&file->rest));
    file->reader->time = isnan(time) ? file->reader->time : time;
    const stg_vtk_word encoding = next_keyword(file);
    file->binary = is(encoding, "BINARY");
    if (!(file->binary || is(encoding, "ASCII")) || !is(next_keyword(file), "DATASET"))
        return STG_REFUSE(file->reader->error,
                          "a title, ASCII or BINARY, and DATASET must follow the first line");
    const stg_vtk_word kind = stg_vtk_next_word(&file->line);
    file->structured = is(kind, "STRUCTURED_POINTS") || is(kind, "RECTILINEAR_GRID") ||
                       is(kind, "STRUCTURED_GRID");
    if (!file->structured && !is(kind, "UNSTRUCTURED_GRID"))
        return STG_REFUSE(file->reader->error,
                          "the DATASET is '%.40s', which is no grid: ParaView's Append Datasets "
                          "makes one",
                          kind.text);
    return STG_OK;
}

stg_status stg_vtk_read_legacy(stg_vtk_reader *reader, stg_vtk_span file)
{
    legacy_file legacy = {reader, file, .shape = {.extent = {{0, -1}}, .spacing = {1, 1, 1}}};
    STG_PROPAGATE(stg_vtk_begin_piece(reader));
    STG_PROPAGATE(read_header(&legacy));
    for (stg_vtk_word keyword; *(keyword = next_keyword(&legacy)).text;) {
        const char *where = legacy.line.at;
        const stg_status status = read_section(&legacy, keyword);
        if (status == STG_OK)
            continue;
        size_t line = 1;
        for (const char *c = file.at; c < where; c++)
            line += *c == '\n';
        stg_error_prefix(reader->error, "line %zu: %.40s", line, keyword.text);
        return status;
    }
    return legacy.values_lie == ON_NOTHING_YET ? build_grid(&legacy) : STG_OK;
}
