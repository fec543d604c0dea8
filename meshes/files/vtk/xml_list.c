/* Expat lists the pieces, arrays and parts of an XML file. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <expat.h>

#include "base/text.h"
#include "meshes/files/vtk/xml.h"

typedef struct {
    stg_xml_contents *contents;
    stg_error *error;
    XML_Parser parser;
    stg_status status;
    stg_vtk_span file;
    size_t gathered, room;                       /* of the text, and for entries */
    int depth, open_depth;                       /* now, and of the listed array that is open */
    int arrays;                                  /* in this piece */
    stg_xml_role section[STG_VTK_MAX_DEPTH + 1]; /* what an array at each depth is for */
} xml_file;

static const char *attribute(const char **pairs, const char *name, const char *usual)
{
    for (; *pairs; pairs += 2)
        if (strcmp(pairs[0], name) == 0)
            return pairs[1];
    return usual;
}

/* Fortran pads its numbers with blanks. */
static stg_vtk_word attribute_word(const char **pairs, const char *name, const char *usual)
{
    const char *text = attribute(pairs, name, usual);
    return stg_vtk_next_word(&(stg_vtk_span){text, text + strlen(text)});
}

static stg_status read_count(const char **pairs, const char *name, const char *usual,
                             int32_t *count, stg_error *error)
{
    return stg_vtk_count(attribute_word(pairs, name, usual).text, name, count, error);
}

/* Leaves the values as they are if there is no such attribute. */
static stg_status read_numbers(const char **pairs, const char *name, int count, double *value,
                               stg_error *error)
{
    const char *text = attribute(pairs, name, "");
    stg_vtk_span rest = {text, text + strlen(text)};
    for (int i = 0; *text && i < count; i++)
        if (!stg_parse_number(stg_vtk_next_word(&rest).text, &value[i]))
            return STG_REFUSE(error, "%s is '%.60s', and must be %d number%s", name, text, count,
                              count > 1 ? "s" : "");
    return STG_OK;
}

static stg_status find_kind(const char *type, stg_xml_kind *kind, stg_error *error)
{
    static const char *const types[] = {
        [STG_XML_UNSTRUCTURED] = " UnstructuredGrid ",
        [STG_XML_STRUCTURED] = " ImageData RectilinearGrid StructuredGrid ",
        [STG_XML_SURFACE] = " PolyData PPolyData ",
        [STG_XML_INDEX] =
            " PUnstructuredGrid PImageData PRectilinearGrid PStructuredGrid Collection "
            "vtkMultiBlockDataSet vtkMultiPieceDataSet vtkPartitionedDataSet "
            "vtkPartitionedDataSetCollection vtkNonOverlappingAMR "};
    for (*kind = 0; *kind <= STG_XML_INDEX; ++*kind)
        if (strstr(types[*kind], stg_phrase_of(" %.40s ", type).text))
            return STG_OK;
    return STG_REFUSE(error,
                      "the type is '%.40s', which is not read: ParaView's Merge Blocks makes an "
                      "UnstructuredGrid of it",
                      type);
}

static stg_status open_file(xml_file *xml, const char *element, const char **pairs)
{
    stg_vtk_packing *packing = &xml->contents->packing;
    const char *packer = attribute(pairs, "compressor", "");
    const char *header = attribute(pairs, "header_type", "UInt32");
    if (strcmp(element, "VTKFile") != 0)
        return STG_REFUSE(xml->error, "the root element is <%.40s>, not <VTKFile>", element);
    STG_PROPAGATE(find_kind(attribute(pairs, "type", ""), &xml->contents->kind, xml->error));
    if (*packer && strcmp(packer, "vtkZLibDataCompressor") != 0)
        return STG_REFUSE(xml->error, "the compressor is %.40s, and only zlib is read", packer);
    const stg_vtk_number *size_type = stg_vtk_number_named(header);
    if (!size_type || size_type->kind == STG_VTK_REAL)
        return STG_REFUSE(xml->error, "the header_type is '%.40s', not UInt32 or UInt64", header);
    packing->header_bytes = size_type->bytes;
    packing->compressed = *packer;
    packing->big_endian = strcmp(attribute(pairs, "byte_order", ""), "BigEndian") == 0;
    return STG_OK;
}

static stg_status add_entry(xml_file *xml, stg_xml_entry entry)
{
    enum { MOST_ENTRIES = 1 << 20 };
    stg_xml_contents *contents = xml->contents;
    if (contents->entries == MOST_ENTRIES)
        return STG_REFUSE(xml->error, "it lists more than %d arrays, pieces and parts",
                          MOST_ENTRIES);
    if (contents->entries == xml->room) {
        xml->room = xml->room ? 2 * xml->room : 16;
        stg_xml_entry *more = realloc(contents->entry, xml->room * sizeof *more);
        STG_PROPAGATE(STG_ALLOCATED(more, xml->error));
        contents->entry = more;
    }
    entry.line = XML_GetCurrentLineNumber(xml->parser);
    contents->entry[contents->entries++] = entry;
    return STG_OK;
}

/* Adds to the text of the last entry. */
static void gather(xml_file *xml, const char *text, size_t length)
{
    stg_xml_contents *contents = xml->contents;
    if (xml->gathered + length > (size_t)(xml->file.end - xml->file.at))
        return;
    memcpy(contents->text + xml->gathered, text, length);
    contents->entry[contents->entries - 1].last = xml->gathered += length;
}

static stg_xml_role role_of(stg_xml_role section, const char *name)
{
    if (section == STG_XML_TIME)
        return stg_vtk_names_time(name) ? STG_XML_TIME : STG_XML_OF_NO_USE;
    if (section != STG_XML_TYPES || strcmp(name, "types") == 0)
        return section;
    return strcmp(name, "offsets") == 0        ? STG_XML_ENDS
           : strcmp(name, "connectivity") == 0 ? STG_XML_VERTICES
                                               : STG_XML_OF_NO_USE;
}

static stg_status list_array(xml_file *xml, const char **pairs)
{
    stg_error *error = xml->error;
    const char *name = attribute(pairs, "Name", ""), *format = attribute(pairs, "format", "ascii");
    stg_xml_entry entry = {role_of(xml->section[xml->depth - 1], name), .first = xml->gathered,
                           .last = xml->gathered,
                           .type = stg_vtk_number_named(attribute(pairs, "type", ""))};
    if (entry.role == STG_XML_OF_NO_USE)
        return STG_OK;
    if (!entry.type && entry.role < STG_XML_POINT_DATA)
        return STG_REFUSE(error, "'%.40s' is no type of number", attribute(pairs, "type", ""));
    if (++xml->arrays > STG_VTK_MAX_ARRAYS + STG_XML_POINT_DATA)
        return STG_REFUSE(error, "the file has more than %d arrays", STG_VTK_MAX_ARRAYS);
    snprintf(entry.array.name, sizeof entry.array.name, "%s", name);
    entry.array.on_points = entry.role == STG_XML_POINT_DATA;
    STG_PROPAGATE(read_count(pairs, "NumberOfComponents", "1", &entry.array.components, error));
    if (strcmp(format, "appended") == 0) {
        long long offset = 0;
        if (!stg_parse_integer(attribute_word(pairs, "offset", "").text, &offset) || offset < 0)
            return STG_REFUSE(error, "an appended array needs an offset");
        entry.format = STG_XML_APPENDED;
        entry.first = (size_t)offset;
        return add_entry(xml, entry);
    }
    if (strcmp(format, "binary") != 0 && strcmp(format, "ascii") != 0)
        return STG_REFUSE(error, "the format is '%.40s', not ascii, binary or appended", format);
    entry.format = *format == 'b' ? STG_XML_BASE64 : STG_XML_ASCII;
    STG_PROPAGATE(add_entry(xml, entry));
    xml->open_depth = xml->depth;
    return STG_OK;
}

static stg_status list_piece(xml_file *xml, const char **pairs)
{
    stg_xml_entry entry = {STG_XML_PIECE, .extent = {NAN}};
    xml->arrays = 0;
    if (xml->contents->kind == STG_XML_UNSTRUCTURED) {
        STG_PROPAGATE(read_count(pairs, "NumberOfPoints", "", &entry.points, xml->error));
        STG_PROPAGATE(read_count(pairs, "NumberOfCells", "", &entry.cells, xml->error));
    }
    STG_PROPAGATE(read_numbers(pairs, "Extent", 6, entry.extent, xml->error));
    return add_entry(xml, entry);
}

static stg_status list_part(xml_file *xml, const char *name, const char **pairs)
{
    stg_xml_entry entry = {STG_XML_PART, .first = xml->gathered, .last = xml->gathered,
                           .time = NAN};
    STG_PROPAGATE(read_numbers(pairs, "timestep", 1, &entry.time, xml->error));
    STG_PROPAGATE(add_entry(xml, entry));
    gather(xml, name, strlen(name));
    return STG_OK;
}

static stg_status read_image(xml_file *xml, const char **pairs)
{
    stg_vtk_structure *image = &xml->contents->image;
    double direction[9] = {0};
    STG_PROPAGATE(read_numbers(pairs, "Origin", 3, image->origin, xml->error));
    STG_PROPAGATE(read_numbers(pairs, "Spacing", 3, image->spacing, xml->error));
    STG_PROPAGATE(read_numbers(pairs, "Direction", 9, direction, xml->error));
    memcpy(image->direction, direction, sizeof direction);
    return STG_OK;
}

/* What follows is not XML, so the parser stops here. */
static stg_status find_appended(xml_file *xml, const char **pairs)
{
    const char *after =
        xml->file.at + XML_GetCurrentByteIndex(xml->parser) + XML_GetCurrentByteCount(xml->parser);
    after += strspn(after, " \t\r\n");
    if (*after != '_')
        return STG_REFUSE(xml->error, "the appended data does not start with '_'");
    xml->contents->appended = (stg_vtk_span){after + 1, xml->file.end};
    xml->contents->packing.base64 = strcmp(attribute(pairs, "encoding", ""), "base64") == 0;
    XML_StopParser(xml->parser, XML_FALSE);
    return STG_OK;
}

static stg_status open_element(xml_file *xml, const char *element, const char **pairs)
{
    static const char *const sections[STG_XML_OF_NO_USE] = {
        [STG_XML_POINTS] = "Points",           [STG_XML_TYPES] = "Cells",
        [STG_XML_COORDINATES] = "Coordinates", [STG_XML_POINT_DATA] = "PointData",
        [STG_XML_CELL_DATA] = "CellData",      [STG_XML_TIME] = "FieldData"};
    if (xml->depth > STG_VTK_MAX_DEPTH)
        return STG_REFUSE(xml->error, "elements nest more than %d deep", STG_VTK_MAX_DEPTH);
    stg_xml_role section = 0;
    while (section < STG_XML_OF_NO_USE &&
           !(sections[section] && strcmp(element, sections[section]) == 0))
        section++;
    xml->section[xml->depth] = section;
    if (xml->depth == 1)
        return open_file(xml, element, pairs);
    if (xml->open_depth > 0)
        return STG_OK;
    if (strcmp(element, "DataArray") == 0 || strcmp(element, "Array") == 0)
        return list_array(xml, pairs);
    if (strcmp(element, "AppendedData") == 0)
        return find_appended(xml, pairs);
    if (strcmp(element, "ImageData") == 0)
        return read_image(xml, pairs);
    const char *part = attribute(pairs, "Source", attribute(pairs, "file", ""));
    if (xml->contents->kind == STG_XML_INDEX)
        return *part ? list_part(xml, part, pairs) : STG_OK;
    return strcmp(element, "Piece") == 0 ? list_piece(xml, pairs) : STG_OK;
}

static void stop_unless_ok(xml_file *xml, stg_status status)
{
    if (status == STG_OK)
        return;
    xml->status = status;
    stg_error_prefix(xml->error, "line %lu", XML_GetCurrentLineNumber(xml->parser));
    XML_StopParser(xml->parser, XML_FALSE);
}

static void on_start(void *file, const char *element, const char **pairs)
{
    xml_file *xml = file;
    xml->depth++;
    stop_unless_ok(xml, open_element(xml, element, pairs));
}

static void on_end(void *file, const char *element __attribute__((unused)))
{
    xml_file *xml = file;
    if (xml->depth-- == xml->open_depth)
        xml->open_depth = 0;
}

static void on_text(void *file, const char *text, int length)
{
    xml_file *xml = file;
    if (xml->open_depth > 0 && xml->depth == xml->open_depth)
        gather(xml, text, (size_t)length);
}

/* With no document type there are no entities, and so nothing that grows as it is parsed. */
static void on_other(void *file, const char *text, int length)
{
    xml_file *xml = file;
    if (xml->depth == 0 && length > 2 && memcmp(text, "<!D", 3) == 0)
        stop_unless_ok(xml, STG_REFUSE(xml->error, "a VTK file has no DOCTYPE"));
}

stg_status stg_xml_list(stg_vtk_span file, stg_xml_contents *contents, stg_error *error)
{
    stg_status status = STG_OK;
    const size_t size = (size_t)(file.end - file.at);
    *contents = (stg_xml_contents){.image.spacing = {1, 1, 1}, .text = malloc(size)};
    xml_file xml = {contents, error, XML_ParserCreate(NULL), .file = file};
    STG_TRY(STG_ALLOCATED(contents->text && xml.parser, error));
    XML_SetUserData(xml.parser, &xml);
    XML_SetElementHandler(xml.parser, on_start, on_end);
    XML_SetCharacterDataHandler(xml.parser, on_text);
    XML_SetDefaultHandler(xml.parser, on_other);
    /* In one call: Expat scans a token anew for each part in which it arrives. */
    const bool parsed = XML_Parse(xml.parser, file.at, (int)size, XML_TRUE) == XML_STATUS_OK;
    STG_TRY(xml.status);
    const enum XML_Error cause = XML_GetErrorCode(xml.parser);
    STG_TRY(STG_ALLOCATED(cause != XML_ERROR_NO_MEMORY, error));
    if (!parsed && !contents->appended.at)
        status = STG_REFUSE(error, "line %lu: the XML is damaged or cut short: %s",
                            XML_GetCurrentLineNumber(xml.parser), XML_ErrorString(cause));
done:
    XML_ParserFree(xml.parser);
    return status;
}
