#include "verify/tests/support.h"

#include <unistd.h>

#include <gsl/gsl_randist.h>

#include "base/json.h"
#include "meshes/families/request.h"
#include "verify/case/state/state.h"

/* A clockwise triangle beside a square, with faces in no order. */
static const char mixed[] =
    "{\"format\": \"stagger-state\", \"version\": 1, \"gamma\": 1.5, \"time\": 0.25,"
    " \"vertices\": [[0,0], [1,0], [1,1], [0,1], [2,0]], \"cells\": [[1,2,4], [0,1,2,3]],"
    " \"faces\": [[2,1], [4,2], [0,1], [3,2], [1,4], [0,3]],"
    " \"rho\": [3, 4], \"e\": [5, 6], \"S\": [-7, 0],"
    " \"u\": [[8,9], [1,-1], [2,0], [3,0], [4,0], [0,5]]}";

typedef struct {
    stg_mesh *mesh;
    stg_state state;
} sample;

static void sample_free(sample *it)
{
    stg_mesh_free(it->mesh);
    stg_state_free(&it->state);
}

static sample read_sample(const char *path)
{
    stg_error error;
    sample it;
    assert_ok(stg_state_read(path, &it.mesh, &it.state, &error));
    return it;
}

static void write_sample(const char *path, const sample *it)
{
    stg_error error;
    assert_ok(stg_state_write(path, it->mesh, &it->state, &error));
}

static void fill(gsl_rng *rng, double *values, int count, double sign)
{
    for (int i = 0; i < count; i++)
        values[i] =
            sign * ldexp(1 / (1 + gsl_rng_uniform(rng)), (int)gsl_ran_flat(rng, -1050, 999));
}

/* Far field along x, periodic along y and walls along z, with values of every magnitude. */
static sample random_sample(gsl_rng *rng, stg_shape_id shape, const char *family)
{
    stg_error error;
    const int d = stg_shapes[shape].dimension;
    const stg_box box = {.high = {1, 0.7, 0.9},
                         .side = {{STG_FAR_FIELD, STG_FAR_FIELD}, {STG_PERIODIC, STG_PERIODIC}}};
    const stg_mesh_request request = {.name = family,
                                      .shape = stg_shapes[shape].name,
                                      .cells = {4, d > 1 ? 4 : 0, d > 2 ? 2 : 0},
                                      .seed = 1,
                                      .jitter = 0.2};
    sample it = {.state = {.gas.gamma = 5.0 / 3, .time = 0.1, .dt = 0.1 / 7, .step = 7}};
    assert_ok(stg_mesh_create(&request, &box, &it.mesh, &error));
    assert_ok(stg_state_allocate(&it.state, it.mesh, &error));
    fill(rng, it.state.rho, it.mesh->cells, 1);
    fill(rng, it.state.e, it.mesh->cells, 1);
    fill(rng, it.state.S, it.mesh->cells, -1);
    fill(rng, it.state.u, it.mesh->faces * d, -1);
    fill(rng, it.state.rho_outside, it.mesh->far_faces, 1);
    fill(rng, it.state.e_outside, it.mesh->far_faces, 1);
    it.state.u[0] = -0.0;
    return it;
}

#define assert_same(a, b, array, count) \
    assert_memory_equal((a)->array, (b)->array, (count) * sizeof *(a)->array)

static void assert_same_bits(const sample *a, const sample *b)
{
    const stg_mesh *mesh = a->mesh;
    assert_int_equal(mesh->faces, b->mesh->faces);
    assert_int_equal(mesh->far_faces, b->mesh->far_faces);
    assert_same(a, b, mesh->volume, mesh->cells);
    assert_same(a, b, mesh->cell_face, mesh->cells * mesh->max_faces);
    assert_same(a, b, mesh->face_cell[0], mesh->faces);
    for (int c = 0; c < mesh->dimension; c++)
        assert_same(a, b, mesh->area[c], mesh->faces);
    assert_same(a, b, state.rho, mesh->cells);
    assert_same(a, b, state.e, mesh->cells);
    assert_same(a, b, state.S, mesh->cells);
    assert_same(a, b, state.u, mesh->faces * mesh->dimension);
    assert_same(a, b, state.rho_outside, mesh->far_faces);
    assert_same(a, b, state.e_outside, mesh->far_faces);
    assert_true(a->state.gas.gamma == b->state.gas.gamma && a->state.time == b->state.time);
    assert_true(a->state.dt == b->state.dt && a->state.step == b->state.step);
}

static void assert_round_trip(const sample *it)
{
    write_sample("saved.json", it);
    sample again = read_sample("saved.json");
    assert_same_bits(it, &again);
    sample_free(&again);
}

/* The saved file says all that `given` said, in the same order. */
static void assert_saved_as_given(const json_t *given)
{
    assert_int_equal(json_dump_file(given, "given.json", 0), 0);
    sample it = read_sample("given.json");
    assert_round_trip(&it);
    json_t *saved = json_load_file("saved.json", 0, NULL);
    static const char *const keys[] = {"vertices", "cells", "faces", "rho", "e", "S", "u"};
    for (int i = 0; i < COUNT(keys); i++)
        assert_true(json_equal(json_object_get(given, keys[i]), json_object_get(saved, keys[i])));
    json_decref(saved);
    sample_free(&it);
}

static void shuffle_together(gsl_rng *rng, json_t *root, const char *const *keys, int count)
{
    for (size_t i = json_array_size(json_object_get(root, keys[0])) - 1; i > 0; i--) {
        const size_t j = gsl_rng_uniform_int(rng, i + 1);
        for (int k = 0; k < count; k++) {
            json_t *array = json_object_get(root, keys[k]);
            json_t *held = json_incref(json_array_get(array, i));
            json_array_set(array, i, json_array_get(array, j));
            json_array_set_new(array, j, held);
        }
    }
}

TEST(every_mesh_and_value_comes_back_bit_for_bit_in_any_order)
{
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        for (const stg_family *const *family = stg_families; *family; family++) {
            sample it = random_sample(rng, shape, (*family)->name);
            assert_round_trip(&it);
            sample_free(&it);
            json_t *root = json_load_file("saved.json", 0, NULL);
            shuffle_together(rng, root, (const char *[]){"cells", "rho", "e", "S"}, 4);
            shuffle_together(rng, root, (const char *[]){"faces", "u"}, 2);
            assert_saved_as_given(root);
            json_object_del(root, "ordered");
            assert_saved_as_given(root);
            json_decref(root);
        }
    }
    gsl_rng_free(rng);
}

TEST(values_reach_their_own_cells_and_faces)
{
    write_text("mixed.json", mixed);
    sample it = read_sample("mixed.json");
    const int triangle = it.mesh->raw.shape[0] == STG_TRIANGLE ? 0 : 1;
    assert_true(it.mesh->volume[triangle] == 0.5 && it.state.rho[triangle] == 3);
    assert_true(it.state.S[triangle] == -7 && it.state.e[1 - triangle] == 6);
    assert_int_equal(it.mesh->wall_faces, 5);
    assert_true(it.state.u[0] == 8 && it.state.u[1] == 9);
    assert_true(it.state.gas.gamma == 1.5 && it.state.time == 0.25 && it.state.dt == 0);
    assert_round_trip(&it);
    json_t *saved = json_load_file("saved.json", 0, NULL);
    assert_int_equal(number_at(saved, "cells.0.1"), 2);
    assert_int_equal(number_at(saved, "faces.1.0"), 4);
    json_decref(saved);
    sample_free(&it);
}

static void assert_unreadable(const char *cause)
{
    stg_error error = {""};
    sample it;
    if (stg_state_read("bad.json", &it.mesh, &it.state, &error) != STG_BAD_INPUT ||
        !strstr(error.message, cause) || !strstr(error.message, "bad.json"))
        fail_msg("expected \"%s\" in: %s", cause, error.message);
    assert_null(it.mesh);
}

TEST(an_inconsistent_file_is_refused_with_its_cause)
{
    /* Text to find, its replacement, and the cause. */
    static const char *const edits[][3] = {
        {"stagger-state", "stagger-record", "\"format\""},
        {"\"version\": 1", "\"version\": 4", "newer"},
        {"1.5", "1", "above 1"},
        {"1.5", "\"1.5\"", "\"gamma\" is missing or not a number"},
        {"0.25", "-1", "\"time\" is -1"},
        {"0.25", "0, \"dt\": -1", "\"dt\" is -1"},
        {"0.25", "0, \"step\": 1.5", "\"step\""},
        {"0.25", "0, \"time\": 1", "duplicate"},
        {"[2,0]]", "[2]]", "\"vertices\"[4]"},
        {"[2,0]]", "[1,2]]", "cell"},
        {"[[0,0]", "[[0,0,0,0]", "1, 2 or 3"},
        {"[1,2,4]", "[1,2]", "\"cells\"[0] has 2 vertices"},
        {"[1,2,4]", "[1,2,5]", "0 to 4"},
        {"[1,2,4]", "[1,2,-1]", "0 to 4"},
        {"[1,2,4]", "[1,2,3.5]", "0 to 4"},
        {"[0,1,2,3]", "[0,2,1,3]", "cell"},
        {"[4,2]", "[4,0]", "\"faces\"[1] is not a face"},
        {"[4,2]", "[1,2]", "\"faces\"[1] is listed twice"},
        {"[3, 4]", "[3]", "\"rho\" has 1 entries but \"cells\" has 2"},
        {"[3, 4]", "[3, -4]", "\"rho\"[1] is -4"},
        {"[3, 4]", "[null, 4]", "\"rho\"[0] is not a number"},
        {"[3, 4]", "[NaN, 4]", "bad.json:1: not valid JSON"},
        {"[3, 4]", "[1e999, 4]", "overflow"},
        {"[5, 6]", "[0, 6]", "\"e\"[0] is 0"},
        {"\"S\"", "\"s\"", "\"S\" is missing"},
        {"[8,9]", "[8,9,0]", "\"u\"[0]"},
        {"0.25", "0, \"periodic\": {}", "\"periodic\""},
        {"0.25", "0, \"periodic\": [[[0,3]]]", "not a pair"},
        {"0.25", "0, \"periodic\": [[[0,3], [2,4]]]", "periodic"},
        {"0.25", "0, \"far_field\": {\"faces\": [[0,3]], \"rho\": [1]}", "\"far_field.e\""},
        {"0.25", "0, \"far_field\": {\"faces\": [[0,3]], \"rho\": [1], \"e\": [-1]}", "positive"},
        {"0.25", "0, \"far_field\": {\"faces\": [[1,2]], \"rho\": [1], \"e\": [1]}", "internal"},
    };
    for (int i = 0; i < COUNT(edits); i++) {
        char text[1024];
        const char *at = strstr(mixed, edits[i][0]);
        snprintf(text, sizeof text, "%.*s%s%s", (int)(at - mixed), mixed, edits[i][1],
                 at + strlen(edits[i][0]));
        write_text("bad.json", text);
        assert_unreadable(edits[i][2]);
    }
    json_t *root = json_loads(mixed, 0, NULL);
    json_array_remove(json_object_get(root, "faces"), 0);
    json_array_remove(json_object_get(root, "u"), 0);
    json_dump_file(root, "bad.json", 0);
    assert_unreadable("lacks 1 of the cells' 6 faces");
    json_decref(root);
}

TEST(a_periodic_face_has_one_velocity_under_either_name)
{
    static const char format[] =
        "{\"format\": \"stagger-state\", \"version\": 1, \"gamma\": 1.4, \"time\": 0,"
        " \"vertices\": [[0], [1], [2]], \"cells\": [[0,1], [1,2]], \"periodic\": [[[0], [2]]],"
        " \"rho\": [1,1], \"e\": [1,1], \"S\": [0,0], \"faces\": [[1], %s], \"u\": [[5], %s]}";
    char text[512];
    for (int side = 0; side < 2; side++) {
        snprintf(text, sizeof text, format, side ? "[2]" : "[0]", "[7]");
        write_text("ring.json", text);
        sample it = read_sample("ring.json");
        assert_true(it.mesh->faces == 2 && it.state.u[0] * it.state.u[1] == 35);
        sample_free(&it);
    }
    snprintf(text, sizeof text, format, "[0], [2]", "[7], [8]");
    write_text("bad.json", text);
    assert_unreadable("\"u\"[2] differs");
}

TEST(a_cut_nested_or_huge_file_is_refused)
{
    write_text("bad.json", mixed);
    for (off_t size = sizeof mixed - 2; size >= 0; size--) {
        assert_int_equal(truncate("bad.json", size), 0);
        assert_unreadable("not valid JSON");
    }
    assert_int_equal(truncate("bad.json", STG_MAX_STATE_BYTES + 1L), 0);
    assert_unreadable("the limit is");
    static char nested[100000];
    memset(nested, '[', sizeof nested - 1);
    write_text("bad.json", nested);
    assert_unreadable("depth");
}

TEST(what_could_not_be_read_back_is_not_written)
{
    stg_error error;
    write_text("kept.json", mixed);
    sample it = read_sample("kept.json");
    double *const places[] = {it.state.rho, it.state.e, it.state.S, it.state.u, &it.state.time};
    for (int i = 0; i < COUNT(places); i++) {
        const double good = *places[i];
        *places[i] = NAN;
        assert_int_equal(stg_state_write("kept.json", it.mesh, &it.state, &error), STG_FAILED);
        assert_non_null(strstr(error.message, "was not written"));
        *places[i] = good;
    }
    stg_mesh huge = *it.mesh;
    huge.cells = STG_MAX_CELLS;
    assert_int_equal(stg_state_probe("kept.json", &huge, &error), STG_BAD_INPUT);
    sample kept = read_sample("kept.json");
    assert_same_bits(&it, &kept);
    sample_free(&kept);
    sample_free(&it);
}

/* Replaces, drops or doubles one value at a random depth. The syntax is Jansson's affair. */
static void damage(gsl_rng *rng, json_t *root)
{
    static const char *const keys[] = {"vertices", "cells", "faces",    "rho",
                                       "u",        "S",     "periodic", "far_field.faces"};
    static const char *const values[] = {"0",  "1",   "2",     "7",      "-1",   "0.5",
                                         "[]", "[0]", "1e308", "1e-320", "null", "4294967297"};
    json_t *array = stg_json_at(root, keys[gsl_rng_uniform_int(rng, COUNT(keys))]);
    while (json_array_size(array) > 0) {
        const size_t i = gsl_rng_uniform_int(rng, json_array_size(array));
        const size_t other = gsl_rng_uniform_int(rng, json_array_size(array));
        const char *value = values[gsl_rng_uniform_int(rng, COUNT(values))];
        const double choice = gsl_rng_uniform(rng);
        if (json_is_array(json_array_get(array, i)) && gsl_rng_uniform(rng) < 0.7) {
            array = json_array_get(array, i);
            continue;
        }
        if (choice < 0.1)
            json_array_remove(array, i);
        else if (choice < 0.2)
            json_array_append_new(array, json_deep_copy(json_array_get(array, i)));
        else if (choice < 0.5)
            json_array_set_new(array, i, json_deep_copy(json_array_get(array, other)));
        else
            json_array_set_new(array, i, json_loads(value, JSON_DECODE_ANY, NULL));
        return;
    }
}

TEST(a_damaged_file_is_refused_or_else_valid)
{
    const int rounds = getenv("FUZZ_ROUNDS") ? (int)strtol(getenv("FUZZ_ROUNDS"), NULL, 10) : 500;
    gsl_rng *rng = gsl_rng_alloc(gsl_rng_mt19937);
    int refused = 0;
    for (int seed = 1; seed <= rounds; seed++) {
        stg_error error;
        gsl_rng_set(rng, seed);
        sample it = random_sample(rng, seed % STG_SHAPES, "perturbed");
        write_sample("fuzz.json", &it);
        sample_free(&it);
        json_t *root = json_load_file("fuzz.json", 0, NULL);
        for (int i = 0; i <= seed % 2; i++)
            damage(rng, root);
        json_dump_file(root, "fuzz.json", 0);
        json_decref(root);
        const stg_status status = stg_state_read("fuzz.json", &it.mesh, &it.state, &error);
        refused += status == STG_BAD_INPUT;
        if (status == STG_FAILED || (status == STG_OK && !stg_mesh_is_valid(it.mesh)))
            fail_msg("seed %d", seed);
        sample_free(&it);
    }
    assert_in_range(refused, rounds / 2, rounds - 1);
    gsl_rng_free(rng);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_mesh_and_value_comes_back_bit_for_bit_in_any_order),
        cmocka_unit_test(values_reach_their_own_cells_and_faces),
        cmocka_unit_test(an_inconsistent_file_is_refused_with_its_cause),
        cmocka_unit_test(a_periodic_face_has_one_velocity_under_either_name),
        cmocka_unit_test(a_cut_nested_or_huge_file_is_refused),
        cmocka_unit_test(what_could_not_be_read_back_is_not_written),
        cmocka_unit_test(a_damaged_file_is_refused_or_else_valid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
