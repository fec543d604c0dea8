#include "meshes/files/gmsh/write.h"

#include <stdlib.h>

#include "base/file.h"
#include "meshes/vector.h"

/*
 * Physical tags, which also serve as entity tags. A kind on side s of the box, counted from 1, has
 * the tag kind + KINDS s. Link k joins entities FIRST_LINKED + 2k and the next.
 */
enum { DOMAIN = 4, KINDS = DOMAIN, FIRST_LINKED = 14 * KINDS + 1 };
static const int tag_of[] = {
    [STG_WALL] = 1, [STG_FAR_FIELD] = 2, [STG_PERIODIC] = 3, [STG_OUTFLOW] = 7 * KINDS + 1};

const char *stg_gmsh_kind_name(stg_boundary kind)
{
    static const char *const names[] = {[STG_WALL] = "wall",
                                        [STG_FAR_FIELD] = "farfield",
                                        [STG_PERIODIC] = "periodic",
                                        [STG_OUTFLOW] = "outflow"};
    return names[kind];
}

stg_phrase stg_gmsh_side_name(stg_boundary kind, int axis, int end)
{
    return stg_phrase_of("%s_%c%s", stg_gmsh_kind_name(kind), "xyz"[axis], end ? "high" : "low");
}

typedef struct {
    FILE *stream;
    const stg_mesh *mesh;
    int corners; /* of a face */
    int sides;   /* of the box that get names of their own: all or none */
    stg_box box;
    int32_t links;
    int32_t *link;     /* of each mark; -1 if it is not periodic */
    int32_t *listed;   /* by vertex, the last pass that listed it */
    long long written; /* elements so far */
} gmsh_writer;

static stg_xyz translation(const stg_raw_mesh *raw, int32_t m)
{
    return xyz_minus(xyz_of_vertex(raw, raw->mark[m].image[0]),
                     xyz_of_vertex(raw, raw->mark[m].vertex[0]));
}

/* The pairs of one translation form one link. Returns the number of pairs. */
static int32_t gather_links(gmsh_writer *out)
{
    const stg_raw_mesh *raw = &out->mesh->raw;
    int32_t pairs = 0;
    for (int32_t m = 0; m < raw->marks; m++)
        out->link[m] = -1;
    for (int32_t m = 0; m < raw->marks; m++) {
        if (raw->mark[m].kind != STG_PERIODIC || out->link[m] >= 0)
            continue;
        const stg_xyz shift = translation(raw, m);
        for (int32_t other = m; other < raw->marks; other++)
            if (raw->mark[other].kind == STG_PERIODIC && out->link[other] < 0 &&
                xyz_norm(xyz_minus(translation(raw, other), shift)) <= 1e-6 * xyz_norm(shift)) {
                out->link[other] = out->links;
                pairs++;
            }
        out->links++;
    }
    return pairs;
}

static void write_element(gmsh_writer *out, int type, int physical, int32_t entity,
                          const int32_t *vertex, int count)
{
    fprintf(out->stream, "%lld %d 2 %d %d", ++out->written, type, physical, entity);
    for (int v = 0; v < count; v++)
        fprintf(out->stream, " %d", vertex[v] + 1);
    fputc('\n', out->stream);
}

/* The side of the box that a face lies on, counted from 1; else 0. */
static int side_of(const gmsh_writer *out, const int32_t *vertex)
{
    for (int side = 0; side < out->sides; side++) {
        const int c = side / 2;
        const double plane = side % 2 ? out->box.high[c] : out->box.low[c];
        bool on_side = true;
        for (int v = 0; v < out->corners; v++) {
            const uint8_t *mapped = out->mesh->raw.box_sides;
            double x[3];
            stg_vertex_position(out->mesh, vertex[v], x);
            on_side &= mapped ? mapped[vertex[v]] >> side & 1
                              : fabs(x[c] - plane) <= 1e-12 * (out->box.high[c] - out->box.low[c]);
        }
        if (on_side)
            return side + 1;
    }
    return 0;
}

/* `entity` is 0 unless the face is linked. */
static void write_face(gmsh_writer *out, stg_boundary kind, int32_t entity, const int32_t *vertex)
{
    enum { POINT = 15 };
    const int physical = tag_of[kind] + KINDS * side_of(out, vertex);
    write_element(out, out->corners == 1 ? POINT : out->corners - 1, physical,
                  entity ? entity : physical, vertex, out->corners);
}

static void write_elements(gmsh_writer *out, const int32_t *order)
{
    const stg_mesh *mesh = out->mesh;
    const int32_t pairs = gather_links(out);
    fprintf(out->stream, "$Elements\n%d\n",
            mesh->wall_faces + mesh->far_faces + 2 * pairs + mesh->cells);
    for (int32_t face = mesh->internal_faces; face < mesh->faces; face++) {
        int32_t vertex[4] = {0};
        stg_face_vertices(mesh, mesh->face_cell[0][face], mesh->face_local[0][face], vertex);
        write_face(out, stg_boundary_of_face(mesh, face), 0, vertex);
    }
    for (int32_t m = 0; m < mesh->raw.marks; m++)
        if (out->link[m] >= 0) {
            const stg_boundary_mark *mark = &mesh->raw.mark[m];
            write_face(out, STG_PERIODIC, FIRST_LINKED + 2 * out->link[m], mark->vertex);
            write_face(out, STG_PERIODIC, FIRST_LINKED + 2 * out->link[m] + 1, mark->image);
        }
    for (int32_t i = 0; i < mesh->cells; i++)
        write_element(out, mesh->raw.shape[order[i]] + 1, DOMAIN, DOMAIN,
                      stg_cell_vertices(mesh, order[i]), stg_cell_shape(mesh, order[i])->vertices);
    fputs("$EndElements\n", out->stream);
}

/* Counts the vertex pairs of a link, each once, and writes them if asked. */
static int32_t list_pairs(const gmsh_writer *out, int32_t link, bool write)
{
    const stg_raw_mesh *raw = &out->mesh->raw;
    const int32_t pass = 2 * link + 1 + write;
    int32_t count = 0;
    for (int32_t m = 0; m < raw->marks; m++)
        for (int v = 0; out->link[m] == link && v < out->corners; v++) {
            const int32_t vertex = raw->mark[m].vertex[v];
            if (out->listed[vertex] == pass)
                continue;
            out->listed[vertex] = pass;
            count++;
            if (write)
                fprintf(out->stream, "%d %d\n", vertex + 1, raw->mark[m].image[v] + 1);
        }
    return count;
}

static void write_link(const gmsh_writer *out, int32_t link)
{
    int32_t first = 0;
    while (out->link[first] != link)
        first++;
    const stg_xyz back = xyz_minus((stg_xyz){0}, translation(&out->mesh->raw, first));
    fprintf(out->stream, "%d %d %d\nAffine 1 0 0 %.17g 0 1 0 %.17g 0 0 1 %.17g 0 0 0 1\n%d\n",
            out->mesh->dimension - 1, FIRST_LINKED + 2 * link, FIRST_LINKED + 2 * link + 1, back.x,
            back.y, back.z, list_pairs(out, link, false));
    list_pairs(out, link, true);
}

static void write_names(const gmsh_writer *out)
{
    const int d = out->mesh->dimension;
    const stg_boundary last = out->mesh->outflow_faces > 0 ? STG_OUTFLOW : STG_PERIODIC;
    fprintf(out->stream, "$PhysicalNames\n%d\n", ((int)last + 1) * (out->sides + 1) + 1);
    for (int side = -1; side < out->sides; side++)
        for (stg_boundary kind = STG_WALL; kind <= last; kind++) {
            const stg_phrase name = side < 0 ? stg_phrase_of("%s", stg_gmsh_kind_name(kind))
                                             : stg_gmsh_side_name(kind, side / 2, side % 2);
            fprintf(out->stream, "%d %d \"%s\"\n", d - 1, tag_of[kind] + KINDS * (side + 1),
                    name.text);
        }
    fprintf(out->stream, "%d %d \"domain\"\n$EndPhysicalNames\n", d, DOMAIN);
}

static void write_sections(gmsh_writer *out, const int32_t *order)
{
    const stg_raw_mesh *raw = &out->mesh->raw;
    fputs("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n", out->stream);
    write_names(out);
    fprintf(out->stream, "$Nodes\n%d\n", raw->vertices);
    for (int32_t vertex = 0; vertex < raw->vertices; vertex++) {
        const stg_xyz x = xyz_of_vertex(raw, vertex);
        fprintf(out->stream, "%d %.17g %.17g %.17g\n", vertex + 1, x.x, x.y, x.z);
    }
    fputs("$EndNodes\n", out->stream);
    write_elements(out, order);
    if (out->links == 0)
        return;
    fprintf(out->stream, "$Periodic\n%d\n", out->links);
    for (int32_t link = 0; link < out->links; link++)
        write_link(out, link);
    fputs("$EndPeriodic\n", out->stream);
}

static stg_status write_file(const char *path, const stg_mesh *mesh, int sides, stg_error *error)
{
    stg_status status = STG_OK;
    stg_output output = {0};
    int32_t *order = stg_given_order(mesh);
    gmsh_writer out = {.mesh = mesh,
                       .sides = sides,
                       .corners = stg_cell_shape(mesh, 0)->face_vertices,
                       .link = calloc((size_t)mesh->raw.marks + 1, sizeof *out.link),
                       .listed = calloc((size_t)mesh->raw.vertices, sizeof *out.listed)};
    STG_TRY(STG_ALLOCATED(order && out.link && out.listed, error));
    STG_TRY(stg_output_open(&output, path, error));
    out.stream = output.stream;
    if (sides > 0)
        stg_mesh_bounds(mesh, &out.box);
    write_sections(&out, order);
    status = stg_output_commit(&output, error);
done:
    free(order);
    free(out.link);
    free(out.listed);
    return status;
}

stg_status stg_gmsh_write(const char *path, const stg_mesh *mesh, stg_error *error)
{
    return write_file(path, mesh, 0, error);
}

stg_status stg_gmsh_write_sides(const char *path, const stg_mesh *mesh, stg_error *error)
{
    return write_file(path, mesh, 2 * mesh->dimension, error);
}
