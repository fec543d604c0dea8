/* From what an XML file lists to pieces of a grid. */
#include "meshes/files/vtk/xml.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    stg_vtk_reader *reader;
    stg_xml_contents contents;
    size_t appended_left; /* the bytes that appended arrays may yet take */
} xml_file;

static stg_status decode(xml_file *xml, stg_xml_entry *entry)
{
    stg_vtk_reader *reader = xml->reader;
    const stg_vtk_span appended = xml->contents.appended;
    stg_vtk_packing packing = xml->contents.packing;
    if (!entry->type)
        return STG_OK;
    if (entry->format == STG_XML_APPENDED) {
        if (!appended.at || entry->first > (size_t)(appended.end - appended.at))
            return STG_REFUSE(reader->error, "the offset lies past the appended data");
        const char *first = appended.at + entry->first;
        stg_vtk_span data = {first, appended.end};
        STG_PROPAGATE(stg_vtk_packed_numbers(reader, &data, &packing, entry->type, &entry->array));
        if ((size_t)(data.at - first) > xml->appended_left)
            return STG_REFUSE(reader->error, "the appended arrays overlap");
        xml->appended_left -= (size_t)(data.at - first);
        return STG_OK;
    }
    stg_vtk_span text = {xml->contents.text + entry->first, xml->contents.text + entry->last};
    packing.base64 = true;
    if (entry->format == STG_XML_BASE64)
        return stg_vtk_packed_numbers(reader, &text, &packing, entry->type, &entry->array);
    double count = 0;
    for (stg_vtk_span rest = text; *stg_vtk_next_word(&rest).text;)
        count++;
    return stg_vtk_text_numbers(reader, &text, entry->type, count, &entry->array);
}

static stg_status blame(const stg_xml_entry *entry, stg_status status, stg_error *error)
{
    if (status != STG_OK)
        stg_error_prefix(error, "line %lu: array '%s'", entry->line, entry->array.name);
    return status;
}

static stg_status set_unstructured(stg_vtk_reader *reader, const stg_xml_entry *piece,
                                   const stg_vtk_array *shape)
{
    const size_t coordinates = shape[STG_XML_POINTS].count, ends = shape[STG_XML_ENDS].count;
    if (coordinates != 3 * (size_t)piece->points || ends != (size_t)piece->cells)
        return STG_REFUSE(reader->error,
                          "the piece has %d points and %d cells, but %zu coordinates and %zu "
                          "offsets",
                          piece->points, piece->cells, coordinates, ends);
    STG_PROPAGATE(stg_vtk_set_points(reader, &shape[STG_XML_POINTS]));
    return stg_vtk_set_cells(reader, &shape[STG_XML_TYPES], &shape[STG_XML_ENDS],
                             &shape[STG_XML_VERTICES]);
}

/* Its arrays are the entries after it, up to `end`. */
static stg_status read_piece(xml_file *xml, stg_xml_entry *piece, const stg_xml_entry *end)
{
    stg_vtk_reader *reader = xml->reader;
    stg_vtk_array shape[STG_XML_COORDINATES] = {0};
    stg_vtk_structure structure = xml->contents.image;
    size_t values = 0;
    int axes = 0;
    memcpy(structure.extent, piece->extent, sizeof piece->extent);
    /* A process that holds nothing writes such an extent. */
    if (piece->extent[1] < piece->extent[0])
        return STG_OK;
    STG_PROPAGATE(stg_vtk_begin_piece(reader));
    for (stg_xml_entry *entry = piece + 1; entry < end; entry++) {
        if (entry->role == STG_XML_TIME)
            continue;
        STG_PROPAGATE(blame(entry, decode(xml, entry), reader->error));
        values = entry->array.count > values ? entry->array.count : values;
        if (entry->role < STG_XML_COORDINATES)
            shape[entry->role] = entry->array;
        else if (entry->role == STG_XML_COORDINATES && axes < 3)
            structure.axis[axes++] = entry->array;
    }
    structure.x = shape[STG_XML_POINTS];
    STG_PROPAGATE(xml->contents.kind == STG_XML_STRUCTURED
                      ? stg_vtk_set_structure(reader, &structure, values)
                      : set_unstructured(reader, piece, shape));
    for (const stg_xml_entry *entry = piece + 1; entry < end; entry++)
        if (entry->role == STG_XML_POINT_DATA || entry->role == STG_XML_CELL_DATA)
            STG_PROPAGATE(blame(entry, stg_vtk_add_values(reader, &entry->array), reader->error));
    return STG_OK;
}

/* The `timestep` of the frame to read, or NaN if the parts have none. */
static double choose_frame(const xml_file *xml)
{
    stg_vtk_reader *reader = xml->reader;
    const stg_xml_entry *first = xml->contents.entry, *end = first + xml->contents.entries;
    double best = NAN, before = NAN;
    /* Many writers give the number of the step there. */
    bool counts_steps =
        !reader->wanted.given || reader->wanted.value != floor(reader->wanted.value);
    for (const stg_xml_entry *part = first; part < end; part++)
        counts_steps &= part->role != STG_XML_PART || part->time == floor(part->time);
    for (const stg_xml_entry *part = first; part < end; part++) {
        if (part->role != STG_XML_PART || isnan(part->time))
            continue;
        reader->frames += part->time != before;
        before = part->time;
        if (isnan(best) ||
            stg_is_better_frame(part->time, best, counts_steps ? INFINITY : reader->wanted.value))
            best = part->time;
    }
    reader->time = counts_steps || isnan(best) ? reader->time : best;
    return best;
}

static stg_status read_parts(const xml_file *xml)
{
    const stg_xml_contents *contents = &xml->contents;
    const double frame = choose_frame(xml);
    for (const stg_xml_entry *part = contents->entry; part < contents->entry + contents->entries;
         part++) {
        if (part->role != STG_XML_PART || (part->time != frame && !isnan(part->time)))
            continue;
        stg_path name;
        snprintf(name.text, sizeof name.text, "%.*s", (int)(part->last - part->first),
                 contents->text + part->first);
        STG_PROPAGATE(stg_vtk_read_part(xml->reader, name.text));
    }
    return STG_OK;
}

static stg_status read_time(xml_file *xml, stg_xml_entry *entry)
{
    stg_vtk_reader *reader = xml->reader;
    stg_vtk_grid scratch = {0};
    reader->grid = &scratch;
    const stg_status status = blame(entry, decode(xml, entry), reader->error);
    if (status == STG_OK && entry->array.count == 1)
        reader->time = entry->array.value[0];
    stg_pool_free(&scratch.pool);
    reader->grid = NULL;
    return status;
}

static stg_status read_contents(xml_file *xml)
{
    stg_xml_entry *first = xml->contents.entry, *end = first + xml->contents.entries;
    if (xml->contents.kind == STG_XML_SURFACE) {
        xml->reader->other_pieces++;
        return STG_OK;
    }
    for (stg_xml_entry *entry = first; entry < end; entry++) {
        const stg_xml_entry *next = entry + 1;
        while (entry->role == STG_XML_PIECE && next < end && next->role != STG_XML_PIECE)
            next++;
        if (entry->role == STG_XML_PIECE)
            STG_PROPAGATE(read_piece(xml, entry, next));
        else if (entry->role == STG_XML_TIME)
            STG_PROPAGATE(read_time(xml, entry));
    }
    return read_parts(xml);
}

stg_status stg_vtk_read_xml(stg_vtk_reader *reader, stg_vtk_span file)
{
    xml_file xml = {reader, .appended_left = (size_t)(file.end - file.at)};
    stg_status status = stg_xml_list(file, &xml.contents, reader->error);
    if (status == STG_OK && xml.contents.entries > 0)
        status = read_contents(&xml);
    free(xml.contents.text);
    free(xml.contents.entry);
    return status;
}
