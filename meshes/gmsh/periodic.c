/* Periodic links, as pairs of nodes. */
#include <stdlib.h>

#include "meshes/gmsh/contents.h"

typedef struct {
    double along;
    int32_t node;
} sorted_node;

static int compare_along(const void *left, const void *right)
{
    const sorted_node *a = left;
    const sorted_node *b = right;
    return a->along != b->along ? (a->along > b->along) - (a->along < b->along) : a->node - b->node;
}

/* The node within `reach` of x, or -1. */
static int32_t node_near(const stg_gmsh_contents *file, const sorted_node *sorted, stg_xyz x,
                         double reach)
{
    const double along = xyz_along_slant(x);
    size_t low = 0;
    for (size_t step = file->nodes.count; step > 0; step /= 2)
        while (low + step <= file->nodes.count && sorted[low + step - 1].along < along - reach)
            low += step;
    for (; low < file->nodes.count && sorted[low].along <= along + reach; low++)
        if (xyz_norm(xyz_minus(file->nodes.item[sorted[low].node].x, x)) <= reach)
            return sorted[low].node;
    return -1;
}

static double affine_row(const double row[4], stg_xyz x)
{
    return xyz_dot((stg_xyz){row[0], row[1], row[2]}, x) + row[3];
}

/* For transfinite surfaces, some builds of Gmsh give the transform but list no nodes. */
static void infer_pairs(stg_scanner *in, stg_gmsh_contents *file, stg_gmsh_pair pair,
                        const double affine[16])
{
    sorted_node *sorted = calloc(file->nodes.count + 1, sizeof *sorted);
    in->status = STG_ALLOCATED(sorted, in->error);
    if (!sorted)
        return;
    for (size_t i = 0; i < file->nodes.count; i++)
        sorted[i] = (sorted_node){xyz_along_slant(file->nodes.item[i].x), (int32_t)i};
    qsort(sorted, file->nodes.count, sizeof *sorted, compare_along);
    const size_t earlier = file->pairs.count;
    pair.inferred = true;
    for (pair.node = 0; (size_t)pair.node < file->nodes.count; pair.node++) {
        const stg_xyz x = file->nodes.item[pair.node].x;
        const stg_xyz image = {affine_row(&affine[0], x), affine_row(&affine[4], x),
                               affine_row(&affine[8], x)};
        pair.image = node_near(file, sorted, image, 1e-9 * xyz_norm(xyz_minus(image, x)));
        if (pair.image >= 0)
            STG_APPEND(in, file->pairs, pair);
    }
    free(sorted);
    if (file->pairs.count == earlier)
        stg_scan_refuse(in, "the periodic link lists no nodes, and its sides do not match");
}

static void read_link(stg_scanner *in, stg_gmsh_contents *file, int32_t link)
{
    stg_gmsh_pair pair = {.dimension = stg_scan_int(in), .link = link};
    double affine[16] = {0};
    stg_scan_skip_ints(in, 2);
    const int64_t entries =
        file->version == 4 ? stg_scan_size(in) : 16 * (int64_t)stg_scan_accept(in, "Affine");
    for (int64_t i = 0; i < entries && stg_scan_ok(in); i++)
        affine[i % 16] = stg_scan_real(in);
    int64_t left = stg_scan_size(in);
    if (left == 0 && entries == 16 && pair.dimension > 0 && stg_scan_ok(in))
        infer_pairs(in, file, pair, affine);
    while (stg_scan_more(in, &left)) {
        pair.node = stg_gmsh_find_node(file, stg_scan_size(in));
        pair.image = stg_gmsh_find_node(file, stg_scan_size(in));
        /* Links outlive the parts of a model that physical groups leave out. */
        if (pair.node >= 0 && pair.image >= 0)
            STG_APPEND(in, file->pairs, pair);
    }
}

void stg_gmsh_read_links(stg_scanner *in, stg_gmsh_contents *file)
{
    if (file->version == 4)
        stg_scan_enter_data(in);
    int32_t link = 0;
    for (int64_t left = stg_scan_size(in); stg_scan_more(in, &left);)
        read_link(in, file, link++);
}
