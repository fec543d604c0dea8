/* The sections of formats 2.2 and 4.1. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "meshes/gmsh/contents.h"

static void read_format(stg_scanner *in, stg_gmsh_contents *file)
{
    const double version = stg_scan_real(in);
    if (version != 4.1 && !(version >= 2 && version <= 2.2))
        stg_scan_refuse(in, "format version %g is not read: save the mesh as 4.1 or 2.2", version);
    const int32_t binary = stg_scan_int(in);
    const int32_t size = stg_scan_int(in);
    file->version = version == 4.1 ? 4 : 2;
    if (binary == 0)
        return;
    if (binary != 1 || (size != 8 && (size != 4 || file->version == 2)))
        stg_scan_refuse(in, "file type %d with data size %d is unknown", binary, size);
    in->size_bytes = file->version == 4 ? size : 4;
    in->binary_file = true;
    in->swapped = false;
    stg_scan_enter_data(in);
    const int32_t one = stg_scan_int(in);
    if (one != 1 && one != 1 << 24)
        stg_scan_refuse(in, "the binary header is damaged");
    in->swapped = one != 1;
}

/* A negative physical tag only turns the group's elements. */
static int32_t read_physical_tag(stg_scanner *in)
{
    const int32_t tag = stg_scan_int(in);
    return tag == INT32_MIN ? 0 : abs(tag);
}

static void read_names(stg_scanner *in, stg_gmsh_contents *file)
{
    for (int64_t left = stg_scan_size(in); stg_scan_more(in, &left);) {
        stg_gmsh_group role = {.dimension = stg_scan_int(in)};
        role.tag = read_physical_tag(in);
        size_t length = 0;
        const char *name = stg_scan_line(in, &length);
        role.value = stg_gmsh_role_of_name(name, length);
        STG_APPEND(in, file->roles, role);
    }
}

static void read_entity(stg_scanner *in, stg_gmsh_contents *file, int dimension, bool partitioned)
{
    stg_gmsh_group physical = {dimension, .tag = stg_scan_int(in)};
    /* A cut between partitions carries the physical tags of the body that it cuts. */
    const bool cut = partitioned && stg_scan_int(in) != dimension;
    if (partitioned) {
        stg_scan_int(in);
        stg_scan_skip_ints(in, stg_scan_size(in));
    }
    stg_scan_skip_reals(in, dimension == 0 ? 3 : 6);
    for (int64_t left = stg_scan_size(in); stg_scan_more(in, &left);) {
        physical.value = read_physical_tag(in);
        if (!cut)
            STG_APPEND(in, file->physicals, physical);
    }
    if (dimension > 0)
        stg_scan_skip_ints(in, stg_scan_size(in));
}

static void read_entities(stg_scanner *in, stg_gmsh_contents *file, bool partitioned)
{
    stg_scan_enter_data(in);
    if (partitioned) {
        stg_scan_size(in);
        for (int64_t ghosts = stg_scan_size(in); stg_scan_more(in, &ghosts);)
            stg_scan_skip_ints(in, 2);
    }
    int64_t left[4];
    for (int dimension = 0; dimension < 4; dimension++)
        left[dimension] = stg_scan_size(in);
    for (int dimension = 0; dimension < 4; dimension++)
        while (stg_scan_more(in, &left[dimension]))
            read_entity(in, file, dimension, partitioned);
}

/* Of blocks in format 4, and of nodes or elements in format 2. */
static int64_t read_section_count(stg_scanner *in, const stg_gmsh_contents *file)
{
    if (file->version == 4)
        stg_scan_enter_data(in);
    const int64_t count = stg_scan_size(in);
    if (file->version == 2)
        stg_scan_enter_data(in);
    for (int i = 0; file->version == 4 && i < 3; i++)
        stg_scan_size(in);
    return count;
}

static stg_xyz read_point(stg_scanner *in)
{
    double x[3];
    for (int c = 0; c < 3; c++) {
        x[c] = stg_scan_real(in);
        if (!isfinite(x[c]))
            stg_scan_refuse(in, "a coordinate is not finite");
    }
    return (stg_xyz){x[0], x[1], x[2]};
}

static void read_node(stg_scanner *in, stg_gmsh_contents *file, bool parametric)
{
    stg_gmsh_node node = {.tag = stg_scan_size(in), .vertex = -1};
    node.x = read_point(in);
    STG_APPEND(in, file->nodes, node);
    if (parametric) {
        const int32_t dimension = stg_scan_int(in);
        stg_scan_int(in);
        stg_scan_skip_reals(in, dimension < 3 ? dimension : 0);
    }
}

static void read_node_block(stg_scanner *in, stg_gmsh_contents *file)
{
    const size_t first = file->nodes.count;
    const int32_t dimension = stg_scan_int(in);
    stg_scan_int(in);
    const bool parametric = stg_scan_int(in) != 0;
    for (int64_t left = stg_scan_size(in); stg_scan_more(in, &left);) {
        const stg_gmsh_node node = {.tag = stg_scan_size(in), .vertex = -1};
        STG_APPEND(in, file->nodes, node);
    }
    for (size_t i = first; i < file->nodes.count; i++) {
        file->nodes.item[i].x = read_point(in);
        stg_scan_skip_reals(in, parametric && dimension < 3 ? dimension : 0);
    }
}

static int compare_tags(const void *left, const void *right)
{
    const int64_t a = ((const stg_gmsh_node *)left)->tag;
    const int64_t b = ((const stg_gmsh_node *)right)->tag;
    return (a > b) - (a < b);
}

static void read_nodes(stg_scanner *in, stg_gmsh_contents *file, bool parametric)
{
    if (file->nodes.count > 0)
        stg_scan_refuse(in, "the file has a second section of nodes");
    const bool empty = stg_scan_accept(in, "$EndNodes");
    for (int64_t left = empty ? 0 : read_section_count(in, file); stg_scan_more(in, &left);) {
        if (file->version == 4)
            read_node_block(in, file);
        else
            read_node(in, file, parametric);
    }
    if (file->nodes.count == 0) {
        stg_scan_refuse(in, "the file has no nodes");
        return;
    }
    qsort(file->nodes.item, file->nodes.count, sizeof *file->nodes.item, compare_tags);
    for (size_t i = 1; i < file->nodes.count; i++)
        if (file->nodes.item[i].tag == file->nodes.item[i - 1].tag)
            stg_scan_refuse(in, "node %lld was listed twice", (long long)file->nodes.item[i].tag);
}

int32_t stg_gmsh_find_node(const stg_gmsh_contents *file, int64_t tag)
{
    const stg_gmsh_node sought = {.tag = tag};
    const stg_gmsh_node *nodes = file->nodes.item;
    if (tag >= 1 && (size_t)tag <= file->nodes.count && nodes[tag - 1].tag == tag)
        return (int32_t)tag - 1;
    const stg_gmsh_node *found =
        nodes ? bsearch(&sought, nodes, file->nodes.count, sizeof sought, compare_tags) : NULL;
    return found ? (int32_t)(found - nodes) : -1;
}

static const char *name_of_other_type(int32_t type)
{
    if (type == 6 || type == 7)
        return type == 6 ? "prisms" : "pyramids";
    if (type >= 8 && type <= 19)
        return "second order elements";
    return type >= 20 && type <= 140 ? "high order or polygonal elements" : "unknown elements";
}

/* Reads the nodes of an element that has its tag and group. Types 1 to 5 follow stg_shape_id. */
static void read_element(stg_scanner *in, stg_gmsh_contents *file, int32_t type,
                         stg_gmsh_element element)
{
    enum { POINT = 15 };
    if (type != POINT && (type < 1 || type > STG_SHAPES)) {
        stg_scan_refuse(in,
                        "the scheme cannot take %s (Gmsh type %d), only first order segments, "
                        "triangles, quadrilaterals, tetrahedra and hexahedra",
                        name_of_other_type(type), type);
        return;
    }
    element.shape = (uint8_t)(type == POINT ? 0 : type - 1);
    element.nodes = (uint8_t)(type == POINT ? 1 : stg_shapes[element.shape].vertices);
    for (int v = 0; v < element.nodes; v++) {
        const int64_t tag = stg_scan_size(in);
        element.node[v] = stg_gmsh_find_node(file, tag);
        if (element.node[v] < 0)
            stg_scan_refuse(in, "element %lld uses node %lld, which the file does not list",
                            (long long)element.tag, (long long)tag);
    }
    const int dimension = type == POINT ? 0 : stg_shapes[element.shape].dimension;
    STG_APPEND(in, file->elements[dimension], element);
}

static void read_element_block(stg_scanner *in, stg_gmsh_contents *file)
{
    stg_scan_int(in);
    const int32_t entity = stg_scan_int(in);
    const int32_t type = stg_scan_int(in);
    for (int64_t left = stg_scan_size(in); stg_scan_more(in, &left);)
        read_element(in, file, type, (stg_gmsh_element){stg_scan_size(in), .group = entity});
}

/* Format 2 gives the type and the number of tags for each element, or in binary for a run. */
static void read_element_run(stg_scanner *in, stg_gmsh_contents *file, int64_t *left_in_section)
{
    stg_gmsh_element element = {.tag = in->binary ? 0 : stg_scan_size(in)};
    const int32_t type = stg_scan_int(in);
    int64_t left = in->binary ? stg_scan_size(in) : 1;
    const int64_t tags = stg_scan_size(in);
    *left_in_section -= left - 1;
    while (stg_scan_more(in, &left)) {
        if (in->binary)
            element.tag = stg_scan_size(in);
        element.group = tags > 0 ? read_physical_tag(in) : 0;
        stg_scan_skip_ints(in, tags - 1);
        read_element(in, file, type, element);
    }
}

static void read_elements(stg_scanner *in, stg_gmsh_contents *file)
{
    for (int64_t left = read_section_count(in, file); stg_scan_more(in, &left);) {
        if (file->version == 4)
            read_element_block(in, file);
        else
            read_element_run(in, file, &left);
    }
}

static void read_section(stg_scanner *in, stg_gmsh_contents *file, const char *name)
{
    char end[sizeof(stg_word) + 4];
    snprintf(end, sizeof end, "$End%s", name);
    if (strcmp(name, "MeshFormat") == 0)
        read_format(in, file);
    else if (file->version == 0 && strcmp(name, "Comments") != 0)
        stg_scan_refuse(in, "not a Gmsh file of format 4.1 or 2.2: $MeshFormat must come first");
    else if (strcmp(name, "PhysicalNames") == 0)
        read_names(in, file);
    else if (strcmp(name, "Entities") == 0 || strcmp(name, "PartitionedEntities") == 0)
        read_entities(in, file, name[0] == 'P');
    else if (strcmp(name, "Nodes") == 0 || strcmp(name, "ParametricNodes") == 0)
        read_nodes(in, file, name[0] == 'P');
    else if (strcmp(name, "Elements") == 0)
        read_elements(in, file);
    else if (strcmp(name, "Periodic") == 0)
        stg_gmsh_read_links(in, file);
    else
        stg_scan_seek(in, end);
    in->binary = false;
    const stg_word last = stg_scan_word(in);
    if (strcmp(last.text, end) != 0 && in->at == in->end)
        stg_scan_refuse(in, "the file is cut short before %s", end);
    else if (strcmp(last.text, end) != 0)
        stg_scan_refuse(in, "expected %s, not '%s': the section holds more than it counts", end,
                        last.text);
}

stg_status stg_gmsh_parse(char *bytes, size_t size, stg_gmsh_contents *file, stg_error *error)
{
    stg_scanner in = stg_scan_start(bytes, size, error);
    while (stg_scan_ok(&in) && in.at < in.end) {
        /* Like Gmsh, pass over what stands between sections. */
        const stg_word word = stg_scan_word(&in);
        if (word.text[0] == '$')
            read_section(&in, file, word.text + 1);
    }
    if (stg_scan_ok(&in) && file->version == 0)
        return STG_REFUSE(error, "not a Gmsh file: it has no $MeshFormat");
    return in.status;
}
