/* Files that are written and read back, and the Gmsh reader on damaged ones. */
#include "verify/tests/support.h"

#include <unistd.h>

#include "base/file.h"
#include "base/text.h"
#include "meshes/families/request.h"
#include "meshes/files/gmsh.h"
#include "meshes/files/vtk.h"

static stg_error error;

static void run_shell(char *command)
{
    assert_non_null(command);
    if (system(command) != 0) /* NOLINT(cert-env33-c): the test's own command */
        fail_msg("%s", command);
    free(command);
}

/* Subdivided, so that the given order is not the mesh's. */
static stg_mesh *sample(int shape)
{
    static const stg_box box = {.high = {3, 2, 1},
                                .side = {{STG_PERIODIC, STG_PERIODIC},
                                         {STG_WALL, STG_FAR_FIELD},
                                         {STG_PERIODIC, STG_PERIODIC}}};
    const int d = stg_shapes[shape].dimension;
    const stg_mesh_request request = {
        "perturbed", stg_shapes[shape].name, {3, d > 1 ? 2 : 0, d > 2}, 1, 0.2, .subdivisions = 1};
    stg_mesh *mesh = NULL;
    assert_ok(stg_mesh_create(&request, &box, &mesh, &error));
    return mesh;
}

TEST(a_written_gmsh_file_reads_back_exactly)
{
    for (int form = 0; form < 3 * STG_SHAPES; form++) {
        stg_mesh *mesh = sample(form / 3);
        stg_mesh *read = NULL;
        assert_ok((form % 3 ? stg_gmsh_write_sides : stg_gmsh_write)("mesh.msh", mesh, &error));
        /* Without the links, the sides' names alone must pair the faces. */
        if (form % 3 == 2)
            run_shell(stg_format("sed -i '/^.Periodic/,$d' mesh.msh"));
        assert_ok(stg_gmsh_read("mesh.msh", &read, &error));
        assert_true(read->cells == mesh->cells && read->faces == mesh->faces &&
                    read->wall_faces == mesh->wall_faces && read->far_faces == mesh->far_faces);
        assert_memory_equal(read->origin, mesh->origin, mesh->cells * sizeof *mesh->origin);
        assert_memory_equal(read->volume, mesh->volume, mesh->cells * sizeof *mesh->volume);
        for (int32_t side = 0; side < mesh->max_faces * mesh->cells; side++)
            assert_true(read->area[0][read->cell_face[side]] ==
                        mesh->area[0][mesh->cell_face[side]]);
        stg_mesh_free(mesh);
        stg_mesh_free(read);
    }
}

TEST(meshio_reads_the_fields_in_both_vtk_formats)
{
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        stg_mesh *mesh = sample(shape);
        const int d = mesh->dimension;
        double centre[3 * 288 + 3];
        double number[288];
        assert_true(mesh->cells <= COUNT(number));
        for (int32_t K = 0; K < mesh->cells; K++) {
            stg_cell_centre(mesh, K, &centre[(size_t)K * d]);
            number[K] = stg_cell_origin(mesh, K) == 1 ? NAN : stg_cell_origin(mesh, K) / 3.0;
        }
        const stg_cell_field fields[] = {{"centre", d, centre}, {"n <\"&> 3%", 1, number}};
        for (int legacy = 0; legacy < 2; legacy++) {
            char path[32];
            snprintf(path, sizeof path, "%s.%s", stg_shapes[shape].name, legacy ? "vtk" : "vtu");
            assert_ok(stg_vtk_write(
                path, &(stg_vtk_contents){mesh, fields, COUNT(fields), .time = NAN}, &error));
        }
        stg_mesh_free(mesh);
    }
    write_text(
        "read.py",
        "import meshio, numpy, urllib.parse\n"
        "for shape, kind, cells in [('segment', 'line', 6), ('triangle', 'triangle', 48),\n"
        "        ('quad', 'quad', 24), ('tetrahedron', 'tetra', 288),\n"
        "        ('hexahedron', 'hexahedron', 48)]:\n"
        "    for extension in '.vtu', '.vtk':\n"
        "        mesh = meshio.read(shape + extension)\n"
        "        field = {urllib.parse.unquote(k): v[0] for k, v in mesh.cell_data.items()}\n"
        "        centre = mesh.points[mesh.cells_dict[kind]].mean(axis=1)\n"
        "        centre = centre[:, 0] if kind == 'line' else centre\n"
        "        numpy.testing.assert_allclose(field['centre'], centre, rtol=1e-15)\n"
        "        number = numpy.arange(cells) / 3\n"
        "        number[1] = numpy.nan\n"
        "        numpy.testing.assert_array_equal(field['n <\"&> 3%'], number)\n");
    run_shell(stg_format("/usr/bin/python3 read.py"));
}

static const char *const ways[] = {"msh22",
                                   "msh22 -bin -save_parametric",
                                   "msh41 -save_parametric",
                                   "msh41 -bin -part 2",
                                   "msh40 -save_parametric",
                                   "msh1"};

static char *saved_by_gmsh(const char *geometry, const char *way, size_t *size)
{
    const char *folder = source_path("verify/tests/geometry");
    char *quoted = stg_shell_line(&folder, 1);
    char *bytes = NULL;
    run_shell(stg_format("gmsh -3 -v 1 -o saved.msh -format %s %s/%s.geo", way, quoted, geometry));
    free(quoted);
    assert_ok(stg_file_read("saved.msh", 1 << 20, &bytes, size, &error));
    return bytes;
}

/* The cells that these bytes give; 0 if they are refused, and -1 if neither is done properly. */
static int32_t cells_read_from(const char *bytes, size_t size)
{
    unlink("damaged.msh"); /* some file systems flush a file that is truncated */
    FILE *file = fopen("damaged.msh", "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
    stg_mesh *mesh = NULL;
    const stg_status status = stg_gmsh_read("damaged.msh", &mesh, &error);
    if (status != STG_OK)
        return status == STG_BAD_INPUT && strstr(error.message, "damaged.msh") ? 0 : -1;
    const int32_t cells = stg_mesh_is_valid(mesh) ? mesh->cells : -1;
    stg_mesh_free(mesh);
    return cells;
}

TEST(a_cut_file_is_refused_wherever_it_is_cut)
{
    for (int way = 0; way < COUNT(ways); way++) {
        size_t size = 0;
        char *bytes = saved_by_gmsh("channel", ways[way], &size);
        assert_true(cells_read_from(bytes, size) > 0);
        for (size_t cut = 0; cut < size - 1; cut += cut + 1200 < size ? 7 : 1) {
            /* Without its last section, $Periodic, a file is whole for all that anyone can tell. */
            const bool whole = strncmp(&bytes[cut + (bytes[cut] == '\n')], "$Periodic", 9) == 0;
            if (!whole && cells_read_from(bytes, cut) != 0)
                fail_msg("%s, cut at byte %zu of %zu", ways[way], cut, size);
        }
        free(bytes);
    }
}

static size_t draw(uint64_t *state, size_t count)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (size_t)(*state >> 33) % count;
}

static void mutate(char *bytes, size_t size, uint64_t *state)
{
    static const char *const pieces[] = {"-1 ",   " 0 ",    "2147483647", "99999999999999999999",
                                         "1e308", "1e-320", "$End",       "\xFF\xFF\xFF\x7F"};
    const size_t at = draw(state, size - 32);
    const char *piece = pieces[draw(state, COUNT(pieces))];
    switch (draw(state, 5)) {
    case 0:
        bytes[at] = (char)draw(state, 256);
        break;
    case 1:
        memmove(&bytes[at], &bytes[draw(state, size - 32)], draw(state, 32));
        break;
    case 2:
        for (size_t i = 0; piece[i]; i++)
            bytes[at + i] = piece[i];
        break;
    default: /* keeps the syntax, so as to reach the later stages */
        if (bytes[at] >= '0' && bytes[at] <= '9')
            bytes[at] = (char)('0' + draw(state, 10));
        else if (bytes[at] > 0 && bytes[at] != '\n' && bytes[at] != ' ')
            bytes[at] = (char)draw(state, 40);
    }
}

/* STAGGER_FUZZ_ROUNDS=50000 make test-sanitized ONLY=mesh_files makes a longer search. */
TEST(a_mutated_file_is_refused_or_gives_a_valid_mesh)
{
    const char *asked = getenv("STAGGER_FUZZ_ROUNDS");
    long long rounds = 500;
    assert_true(!asked || stg_parse_integer(asked, &rounds));
    for (int i = 0; i < 2 * COUNT(ways); i++) {
        size_t size = 0;
        char *bytes = saved_by_gmsh(i % 2 ? "cube" : "channel", ways[i / 2], &size);
        char *copy = test_malloc(size);
        long long accepted = 0;
        for (long long seed = 0; seed < rounds; seed++) {
            uint64_t state = (uint64_t)seed * 0x9E3779B97F4A7C15U;
            memcpy(copy, bytes, size);
            for (size_t changes = 1 + draw(&state, 3); changes > 0; changes--)
                mutate(copy, size, &state);
            const int32_t cells = cells_read_from(copy, size);
            if (cells < 0)
                fail_msg("file %d, seed %lld: %s", i, seed, error.message);
            accepted += cells > 0;
        }
        assert_in_range(accepted, 1, rounds - 1);
        test_free(copy);
        free(bytes);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_written_gmsh_file_reads_back_exactly),
        cmocka_unit_test(meshio_reads_the_fields_in_both_vtk_formats),
        cmocka_unit_test(a_cut_file_is_refused_wherever_it_is_cut),
        cmocka_unit_test(a_mutated_file_is_refused_or_gives_a_valid_mesh),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
