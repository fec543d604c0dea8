/* Both formats are written in binary: it is exact and quick, and not every reader parses "nan". */
#include "meshes/files/vtk.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "base/text.h"

const uint8_t stg_vtk_type_of_shape[STG_SHAPES] = {[STG_SEGMENT] = STG_VTK_LINE,
                                                   [STG_TRIANGLE] = STG_VTK_TRIANGLE,
                                                   [STG_QUAD] = STG_VTK_QUAD,
                                                   [STG_TETRAHEDRON] = STG_VTK_TETRAHEDRON,
                                                   [STG_HEXAHEDRON] = STG_VTK_HEXAHEDRON};

typedef struct {
    FILE *stream;
    const stg_mesh *mesh;
    const int32_t *order;
    bool xml;      /* which wraps each array in base 64 */
    uint32_t held; /* up to three bytes that wait to be encoded */
    int held_count;
} vtk_writer;

static void encode_held(vtk_writer *out)
{
    static const char digit[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    const uint32_t bits = out->held << 8 * (3 - out->held_count);
    for (int i = 0; out->held_count > 0 && i < 4; i++)
        putc_unlocked(i <= out->held_count ? digit[bits >> (18 - 6 * i) & 63] : '=', out->stream);
    out->held = 0;
    out->held_count = 0;
}

/* Big-endian, as the legacy format demands and XML allows. */
static void put_bytes(vtk_writer *out, uint64_t bits, int bytes)
{
    while (bytes-- > 0) {
        const uint8_t byte = (uint8_t)(bits >> 8 * bytes);
        if (!out->xml) {
            putc_unlocked(byte, out->stream);
            continue;
        }
        out->held = out->held << 8 | byte;
        if (++out->held_count == 3)
            encode_held(out);
    }
}

static void put_integer(vtk_writer *out, int32_t value)
{
    put_bytes(out, (uint32_t)value, 4);
}

/* Pads with zeros up to `width`: ParaView wants three components in points and vectors. */
static void put_reals(vtk_writer *out, const double *values, int count, int width)
{
    for (int c = 0; c < width; c++) {
        uint64_t bits = 0;
        if (c < count)
            memcpy(&bits, &values[c], sizeof bits);
        put_bytes(out, bits, 8);
    }
}

static void put_name(const vtk_writer *out, const char *name)
{
    for (const unsigned char *c = (const unsigned char *)name; *c; c++) {
        if (*c < ' ')
            fputc('_', out->stream);
        else if (out->xml)
            fprintf(out->stream, strchr("<>&\"", *c) ? "&#%d;" : "%c", *c);
        else
            fprintf(out->stream, *c > '~' || strchr(" %\"", *c) ? "%%%02X" : "%c", *c);
    }
}

static void open_xml_array(vtk_writer *out, const char *name, bool real, int width, int64_t rows)
{
    fprintf(out->stream, "<DataArray type=\"%s\" format=\"binary\" Name=\"",
            real ? "Float64" : "Int32");
    put_name(out, name);
    fputs(width == 3 ? "\" NumberOfComponents=\"3\">\n" : "\">\n", out->stream);
    put_bytes(out, (uint64_t)rows * width * (real ? 8 : 4), 8);
}

static void close_array(vtk_writer *out)
{
    encode_held(out);
    fputs(out->xml ? "\n</DataArray>\n" : "\n", out->stream);
}

static void write_points(vtk_writer *out)
{
    const stg_raw_mesh *raw = &out->mesh->raw;
    if (out->xml)
        open_xml_array(out, "Points", true, 3, raw->vertices);
    else
        fprintf(out->stream, "POINTS %d double\n", raw->vertices);
    for (size_t vertex = 0; vertex < (size_t)raw->vertices; vertex++)
        put_reals(out, &raw->x[vertex * raw->dimension], raw->dimension, 3);
    close_array(out);
}

static void write_connectivity(vtk_writer *out)
{
    const stg_mesh *mesh = out->mesh;
    int32_t corners = 0;
    for (int32_t cell = 0; cell < mesh->cells; cell++)
        corners += stg_cell_shape(mesh, cell)->vertices;
    if (out->xml)
        open_xml_array(out, "connectivity", false, 1, corners);
    else
        fprintf(out->stream, "CELLS %d %d\n", mesh->cells, mesh->cells + corners);
    for (int32_t i = 0; i < mesh->cells; i++) {
        const int count = stg_cell_shape(mesh, out->order[i])->vertices;
        if (!out->xml)
            put_integer(out, count);
        for (int v = 0; v < count; v++)
            put_integer(out, stg_cell_vertices(mesh, out->order[i])[v]);
    }
    close_array(out);
}

static void write_offsets(vtk_writer *out)
{
    open_xml_array(out, "offsets", false, 1, out->mesh->cells);
    int32_t end = 0;
    for (int32_t i = 0; i < out->mesh->cells; i++) {
        end += stg_cell_shape(out->mesh, out->order[i])->vertices;
        put_integer(out, end);
    }
    close_array(out);
}

static void write_types(vtk_writer *out)
{
    const int32_t cells = out->mesh->cells;
    if (out->xml) {
        fputs("<DataArray type=\"UInt8\" format=\"binary\" Name=\"types\">\n", out->stream);
        put_bytes(out, (uint64_t)cells, 8);
    } else {
        fprintf(out->stream, "CELL_TYPES %d\n", cells);
    }
    for (int32_t i = 0; i < cells; i++)
        put_bytes(out, stg_vtk_type_of_shape[out->mesh->raw.shape[out->order[i]]],
                  out->xml ? 1 : 4);
    close_array(out);
}

static void write_field(vtk_writer *out, const stg_cell_field *field)
{
    const int width = field->components == 1 ? 1 : 3;
    if (out->xml) {
        open_xml_array(out, field->name, true, width, out->mesh->cells);
    } else {
        put_name(out, field->name);
        fprintf(out->stream, " %d %d double\n", width, out->mesh->cells);
    }
    for (int32_t i = 0; i < out->mesh->cells; i++)
        put_reals(out, &field->values[(size_t)out->order[i] * field->components], field->components,
                  width);
    close_array(out);
}

static void write_xml(vtk_writer *out, const stg_vtk_contents *contents)
{
    fprintf(out->stream,
            "<?xml version=\"1.0\"?>\n%s<VTKFile type=\"UnstructuredGrid\" version=\"1.0\" "
            "byte_order=\"BigEndian\" header_type=\"UInt64\">\n<UnstructuredGrid>\n",
            contents->is_frame ? STG_FRAME_MARK "\n" : "");
    if (!isnan(contents->time))
        fprintf(out->stream,
                "<FieldData>\n<DataArray type=\"Float64\" Name=\"TimeValue\" NumberOfTuples=\"1\" "
                "format=\"ascii\">%s</DataArray>\n</FieldData>\n",
                stg_shortest(contents->time).text);
    fprintf(out->stream, "<Piece NumberOfPoints=\"%d\" NumberOfCells=\"%d\">\n<Points>\n",
            out->mesh->raw.vertices, out->mesh->cells);
    write_points(out);
    fputs("</Points>\n<Cells>\n", out->stream);
    write_connectivity(out);
    write_offsets(out);
    write_types(out);
    fputs("</Cells>\n<CellData>\n", out->stream);
    for (int i = 0; i < contents->fields; i++)
        write_field(out, &contents->field[i]);
    fputs("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n", out->stream);
}

static void write_legacy(vtk_writer *out, const stg_vtk_contents *contents)
{
    const int count = contents->fields;
    fputs("# vtk DataFile Version 3.0\nstagger\nBINARY\nDATASET UNSTRUCTURED_GRID\n", out->stream);
    if (!isnan(contents->time)) {
        fputs("FIELD FieldData 1\nTimeValue 1 1 double\n", out->stream);
        put_reals(out, &contents->time, 1, 1);
        close_array(out);
    }
    write_points(out);
    write_connectivity(out);
    write_types(out);
    if (count > 0)
        fprintf(out->stream, "CELL_DATA %d\nFIELD fields %d\n", out->mesh->cells, count);
    for (int i = 0; i < count; i++)
        write_field(out, &contents->field[i]);
}

static bool ends_in(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

bool stg_is_vtk_path(const char *path)
{
    return ends_in(path, ".vtu") || ends_in(path, ".vtk");
}

bool stg_is_series_path(const char *path)
{
    return ends_in(path, ".pvd");
}

stg_status stg_vtk_write(const char *path, const stg_vtk_contents *contents, stg_error *error)
{
    const stg_mesh *mesh = contents->mesh;
    stg_status status = STG_OK;
    stg_output output = {0};
    int32_t *order = stg_given_order(mesh);
    STG_TRY(STG_ALLOCATED(order, error));
    STG_TRY(stg_output_open(&output, path, error));
    vtk_writer out = {output.stream, mesh, order, .xml = !ends_in(path, ".vtk")};
    (out.xml ? write_xml : write_legacy)(&out, contents);
    status = stg_output_commit(&output, error);
done:
    free(order);
    return status;
}
