/* Gmsh meshes seeded polygons and prisms, and saves each in many forms. All must give one mesh. */
#include "verify/tests/support.h"

#include "base/random.h"
#include "base/text.h"
#include "meshes/files/gmsh.h"
#include "meshes/point_tree.h"

static stg_error error;

/* The plane models have 7 to 33 entities, which puts each blank's code first in a binary section.
 */
enum { PLANE_SEEDS = 27, SEEDS = 35, ROUNDS = 3 };

static const struct {
    double version;
    int binary;
} formats[] = {{4.1, 1}, {4.1, 0}, {4, 0}, {2.2, 1}, {2.2, 0}, {1, 0}};

static int draw(gsl_rng *random, int count)
{
    return (int)gsl_rng_uniform_int(random, (unsigned long)count);
}

/* A polygon round the origin, whose first side is an inlet. Returns its area. */
static double write_polygon(FILE *script, gsl_rng *random, int sides, double scale)
{
    double x[16][2], area = 0;
    for (int i = 0; i < sides; i++) {
        const double radius = scale * (1 + 0.3 * gsl_rng_uniform(random));
        x[i][0] = radius * cos(2 * M_PI * i / sides);
        x[i][1] = radius * sin(2 * M_PI * i / sides);
        fprintf(script, "Point(%d) = {%.17g, %.17g, 0};\n", i + 1, x[i][0], x[i][1]);
    }
    for (int i = 0; i < sides; i++) {
        const int next = (i + 1) % sides;
        area += (x[i][0] * x[next][1] - x[next][0] * x[i][1]) / 2;
        fprintf(script, "Line(%d) = {%d, %d};\n", i + 1, i + 1, next + 1);
    }
    fprintf(script, "Curve Loop(1) = {1:%d}; Plane Surface(1) = {1};\n", sides);
    return area;
}

/* Returns the measure. A prism of tetrahedra is periodic from its base to its top. */
static double write_model(FILE *script, gsl_rng *random, int seed)
{
    const bool plane = seed < PLANE_SEEDS;
    const bool recombined = plane ? draw(random, 2) : seed % 2;
    const double scale = pow(10, draw(random, 5) - 2);
    fprintf(script, "NewModel; Delete All; Mesh.RandomSeed = %d; Mesh.MeshSizeMax = %g;\n",
            seed + 1, scale * (plane ? 0.15 : 0.5) * (1 + 3 * gsl_rng_uniform(random)));
    fprintf(script, "Mesh.FirstNodeTag = %d; Mesh.SubdivisionAlgorithm = %d;\n",
            draw(random, 2) ? 1 : 1 + draw(random, 100000), !plane && recombined ? 2 : 0);
    const double area = write_polygon(script, random, 3 + seed % PLANE_SEEDS / 2, scale);
    if (!plane) {
        fprintf(script, "made[] = Extrude {0, 0, %.17g} { Surface{1}; };\n", scale);
        if (!recombined)
            fprintf(script, "Periodic Surface{made[0]} = {1} Translate {0, 0, %.17g};\n", scale);
        fputs("Physical Surface(\"inlet\") = {made[2]}; Physical Volume(\"gas\") = {1};\n"
              "Physical Surface(\"ends\") = {1, made[0]}; Mesh 3;\n",
              script);
        return area * scale;
    }
    if (seed % 2)
        fputs("Point(99) = {0, 0, 0}; Point{99} In Surface{1};\n", script);
    fprintf(script,
            "%s Physical Curve(\"inlet\") = {1}; Physical Surface(\"gas\") = {1};\n"
            "Physical Surface(\"again\") = {1}; Mesh 2;\n",
            recombined ? "Recombine Surface{1};" : "");
    return area;
}

static stg_phrase path_of(int seed, int round, int format)
{
    return stg_phrase_of("seed%d-round%d-format%d.msh", seed, round, format);
}

/* The last round is partitioned. Under SaveAll, format 2.2 loses its names and is refused. */
static void write_savings(FILE *script, gsl_rng *random, int seed)
{
    for (int round = 0; round < ROUNDS; round++) {
        if (round == ROUNDS - 1)
            fprintf(script, "Mesh.PartitionCreateGhostCells = %d; PartitionMesh %d;\n",
                    draw(random, 2), 2 + draw(random, 2));
        for (int f = 0; f < COUNT(formats); f++) {
            const int options = round == 0 ? 0 : draw(random, 8);
            fprintf(script,
                    "Mesh.MshFileVersion = %g; Mesh.Binary = %d; Mesh.SaveParametric = %d;\n"
                    "Mesh.SaveTopology = %d; Mesh.SaveAll = %d; Save \"%s\";\n",
                    formats[f].version, formats[f].binary, options & 1, options >> 1 & 1,
                    options >> 2 && formats[f].version != 2.2, path_of(seed, round, f).text);
        }
    }
}

/* Counts the walls, and in a higher digit the far-field faces. Format 1 has no names for them. */
static int boundary_of(const stg_mesh *mesh, int32_t cell, bool named)
{
    int code = 0;
    for (int j = 0; j < stg_cell_shape(mesh, cell)->faces; j++) {
        const int32_t face = stg_face_of(mesh, cell, j);
        code += named && face >= stg_first_far_face(mesh) ? 10 : face >= mesh->internal_faces;
    }
    return code;
}

static stg_xyz centre_of(const stg_mesh *mesh, int32_t cell)
{
    double x[3];
    stg_cell_centre(mesh, cell, x);
    return (stg_xyz){x[0], x[1], x[2]};
}

/* Text holds 16 digits, and a cell is over 1e-3 of the domain: 1e-11 leaves room for both. */
static bool same_mesh(const stg_mesh *a, const stg_mesh *b, bool named)
{
    stg_tree_point *centres = test_calloc((size_t)a->cells, sizeof *centres);
    for (int32_t cell = 0; cell < a->cells; cell++)
        centres[cell] = (stg_tree_point){centre_of(a, cell), .id = cell};
    stg_point_tree_build(centres, (size_t)a->cells);
    bool same = a->cells == b->cells && a->faces == b->faces;
    for (int32_t cell = 0; same && cell < b->cells; cell++) {
        const int32_t twin = stg_point_tree_near(centres, (size_t)a->cells, centre_of(b, cell),
                                                 1e-11 * stg_cell_diameter(b, cell));
        same = twin >= 0 && fabs(a->volume[twin] / b->volume[cell] - 1) < 1e-11 &&
               boundary_of(a, twin, named) == boundary_of(b, cell, named);
    }
    test_free(centres);
    return same;
}

TEST(all_forms_give_one_mesh)
{
    double measure[SEEDS];
    FILE *script = fopen("forms.geo", "w");
    assert_non_null(script);
    for (int seed = 0; seed < SEEDS; seed++) {
        gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, (uint32_t)seed);
        measure[seed] = write_model(script, random, seed);
        write_savings(script, random, seed);
        gsl_rng_free(random);
    }
    fclose(script);
    assert_int_equal(system("gmsh -v 1 forms.geo -"),
                     0); /* NOLINT(cert-env33-c): a fixed command */

    for (int seed = 0; seed < SEEDS; seed++) {
        stg_mesh *first = NULL;
        assert_ok(stg_gmsh_read(path_of(seed, 0, 0).text, &first, &error));
        /* Volumes are right to a few roundings, but aligning periodic nodes moves them by 1e-12. */
        const bool periodic = stg_cell_shape(first, 0) == &stg_shapes[STG_TETRAHEDRON];
        assert_near(stg_mesh_regularity(first).measure / measure[seed], 1,
                    periodic ? 1e-11 : 50 * DBL_EPSILON);
        assert_true(first->far_faces > 0);
        assert_true((first->raw.marks > first->far_faces) == periodic);
        for (int form = 1; form < ROUNDS * COUNT(formats); form++) {
            const int f = form % COUNT(formats);
            const stg_phrase path = path_of(seed, form / COUNT(formats), f);
            stg_mesh *other = NULL;
            assert_ok(stg_gmsh_read(path.text, &other, &error));
            if (!same_mesh(first, other, formats[f].version > 1))
                fail_msg("%s gives another mesh", path.text);
            /* The control: with its inlet lost, a mesh is not the same. */
            assert_true(formats[f].version > 1 || !same_mesh(first, other, true));
            stg_mesh_free(other);
        }
        stg_mesh_free(first);
    }
}

/* On a coarse lattice, so that coordinates tie and points lie on the regions' sides. */
static stg_xyz lattice_point(gsl_rng *random)
{
    const int code = draw(random, 9 * 9 * 3);
    const int y = code / 9 % 9, z = code / 81;
    return (stg_xyz){code % 9 - 4, y - 4, z - 1};
}

TEST(the_tree_finds_a_point_whenever_a_full_search_does)
{
    int found = 0;
    for (uint32_t seed = 0; seed < 2000; seed++) {
        gsl_rng *random = stg_rng_seeded(gsl_rng_mt19937, seed);
        stg_tree_point points[100];
        bool inside[COUNT(points)], any = false;
        const int count = draw(random, COUNT(points));
        stg_region region = {.count = 1 + draw(random, 6), .ignored = 0};
        for (int s = 0; s < region.count; s++) {
            region.side[s] = (stg_half_space){.through = lattice_point(random)};
            region.side[s].inwards = lattice_point(random);
        }
        for (int i = 0; i < count; i++) {
            points[i] = (stg_tree_point){lattice_point(random), .id = i};
            inside[i] = i != region.ignored;
            for (const stg_half_space *s = region.side; s < region.side + region.count; s++)
                inside[i] =
                    inside[i] && xyz_dot(xyz_minus(points[i].x, s->through), s->inwards) >= 0;
            any = any || inside[i];
        }
        stg_point_tree_build(points, (size_t)count);
        const int32_t id = stg_point_tree_find(points, (size_t)count, &region);
        if (id < 0 ? any : !inside[id])
            fail_msg("seed %u", seed);
        found += any;
        gsl_rng_free(random);
    }
    assert_in_range(found, 200, 1800);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_forms_give_one_mesh),
        cmocka_unit_test(the_tree_finds_a_point_whenever_a_full_search_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
