/* The VTK readers on seeded mutations of the files in vtk/. It is at its best under the sanitizers.
 */
#include "base/file.h"
#include "base/folder.h"
#include "base/random.h"
#include "base/text.h"
#include "verify/external/fields/fields.h"
#include "verify/tests/support.h"

static stg_error error;

static size_t mutate(gsl_rng *random, char *bytes, size_t size)
{
    const size_t at = gsl_rng_uniform_int(random, size), from = gsl_rng_uniform_int(random, size);
    const size_t length = gsl_rng_uniform_int(random, 1 + (size - (at > from ? at : from)) % 200);
    switch (gsl_rng_uniform_int(random, 8)) {
    case 0:
        return at + 1;
    case 1:
        memmove(bytes + at, bytes + at + length, size - at - length);
        return length < size ? size - length : size;
    case 2:
        memmove(bytes + at, bytes + from, length);
        return size;
    case 3:
    case 4:
        bytes[at] = (char)gsl_rng_uniform_int(random, 256);
        return size;
    default: /* the next digit, since counts and offsets are what a reader trusts */
        for (size_t i = at; i < size; i++)
            if (bytes[i] >= '0' && bytes[i] <= '9') {
                bytes[i] = "0123456789-e"[from % 12];
                break;
            }
        return size;
    }
}

/* True if the file is read. The sanitizers watch every index that is then trusted. */
static bool survives(const char *bytes, size_t size)
{
    stg_vtk_grid grid;
    stg_cells *cells = NULL;
    char *copy = memcpy(calloc(size + 1, 1), bytes, size);
    error.message[0] = '\0';
    stg_status status = stg_vtk_parse(copy, size, &grid, &error);
    free(copy);
    bool compared[STG_VTK_MAX_ARRAYS] = {true, true};
    stg_strings notes = {0};
    if (status == STG_OK)
        status = stg_drop_marked_and_copied(&grid, compared, &notes, &error);
    stg_strings_free(&notes);
    if (status == STG_OK)
        status = stg_cells_of_vtk(&grid, &cells, &error);
    assert_true(status == STG_OK || (status == STG_BAD_INPUT && *error.message));
    for (int32_t i = 0; status == STG_OK && i < grid.start[grid.cells]; i++)
        assert_true(grid.vertex[i] >= 0 && grid.vertex[i] < grid.points);
    stg_cells_free(cells);
    stg_pool_free(&grid.pool);
    return status == STG_OK;
}

/* The seed is the fixture's number, so a failure replays by itself. */
TEST(fuzzed_files_are_read_or_refused)
{
    enum { TRIALS = 1500 };
    stg_strings names = stg_folder_list(source_path("verify/tests/vtk"), "*");
    static const char *const others[] = {"one.vti",         "one.vtr",          "one.vts",
                                         "pieces.vtu",      "turned.vti",       "extras.vti",
                                         "extras-text.vtk", "extras-binary.vtk"};
    int seeds = 0;
    const size_t listed = names.count;
    for (int i = 0; i < COUNT(others); i++)
        stg_strings_add(&names, "tube/%s", others[i]);
    for (size_t i = 0; i < names.count; i++) {
        const char *name = names.item[i];
        if (i < listed && !stg_is_vtk_path(name))
            continue;
        const char *path = source_path(stg_phrase_of("verify/tests/vtk/%s", name).text);
        char *original = NULL, bytes[8192];
        size_t original_size = 0;
        assert_ok(stg_file_read(path, sizeof bytes, &original, &original_size, &error));
        gsl_rng *random = stg_rng_seeded(gsl_rng_taus2, (uint32_t)++seeds);
        int read = 0;
        for (int trial = 0; trial < TRIALS; trial++) {
            size_t size = original_size;
            memcpy(bytes, original, size);
            for (int changes = 1 + trial % 3; changes > 0; changes--)
                size = mutate(random, bytes, size);
            read += survives(bytes, size);
        }
        /* Both ways are taken often, or the fuzzer has tested little. */
        assert_in_range(read, TRIALS / 50, TRIALS - TRIALS / 50);
        gsl_rng_free(random);
        free(original);
    }
    assert_true(seeds > 0);
    stg_strings_free(&names);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(fuzzed_files_are_read_or_refused)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
