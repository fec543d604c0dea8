/* The linear solves of pressure correction: each method alone, and then within runs. */
#include <gsl/gsl_rng.h>

#include "scheme/time/pressure_correction/sparse.h"
#include "verify/tests/support.h"

#define CORRECTION "--time-scheme pressure-correction --mesh perturbed"

/* The epsilons of docs/relatives.md. The solver's own constant could be loosened unseen. */
enum { PROMISED = 4 };

/* The whole numbers from 1 to 7, times a scale that falls by `fall` from one end to the other. */
static double exact(int32_t i, int32_t rows, double fall)
{
    return (1 + i % 7) * pow(fall, -(double)i / rows);
}

/* x + stiffness (-laplacian x) + courant (x - x_left) = b, on a periodic square. */
static void write_square(stg_sparse *system, int n, double stiffness, double courant, double fall)
{
    stg_sparse_clear(system);
    for (int32_t row = 0; row < n * n; row++) {
        const int i = row % n, j = row / n;
        const int32_t at[] = {row, j * n + (i + n - 1) % n, j * n + (i + 1) % n,
                              (j + 1) % n * n + i, (j + n - 1) % n * n + i};
        const double factor[] = {1 + 4 * stiffness + courant, -stiffness - courant, -stiffness,
                                 -stiffness, -stiffness};
        for (int k = 0; k < 5; k++) {
            const double term = factor[k] * exact(at[k], n * n, fall);
            stg_sparse_term(system, row, factor[k], at[k]);
            stg_sparse_known(system, row, -term, fabs(term));
        }
    }
}

static void assert_solves(stg_sparse *system, int n, double stiffness, double courant, double fall)
{
    stg_error error;
    double *x = calloc((size_t)n * n, sizeof *x), worst = NAN;
    write_square(system, n, stiffness, courant, fall);
    assert_ok(stg_sparse_solve(system, 8, x, &worst, &error));
    assert_true(worst <= PROMISED);
    /* A row's terms, known and unknown, sum to 2 * 7 times this; b adds 5 roundings. */
    const double size = 14 * (1 + 8 * stiffness + 2 * courant);
    for (int32_t i = 0; i < n * n; i++)
        assert_near(x[i] / exact(i, n * n, fall), 1, (PROMISED + 5) * DBL_EPSILON * size);
    free(x);
}

static stg_sparse square(int n)
{
    stg_sparse system;
    stg_error error;
    assert_ok(stg_sparse_create(&system, n * n, 5, 5 * (size_t)n * n, &error));
    return system;
}

TEST(a_soft_system_is_iterated_without_any_factors)
{
    stg_sparse system = square(150);
    assert_solves(&system, 150, 0.1, 0.4, 1);
    assert_null(system.factors);
    stg_sparse_free(&system);
}

TEST(rows_of_very_different_sizes_each_reach_their_own_round_off)
{
    stg_sparse system = square(150);
    assert_solves(&system, 150, 0, 0.4, 1e30);
    assert_null(system.factors);
    stg_sparse_free(&system);
}

TEST(a_stiff_system_takes_the_preconditioner_or_else_its_own_factors)
{
    stg_error error;
    stg_sparse system = square(150);
    assert_solves(&system, 150, 1e4, 0.4, 1);
    assert_true(system.factored);

    write_square(&system, 150, 1.01e4, 0, 1);
    assert_ok(stg_sparse_precondition(&system, &error));
    assert_true(system.M.ready);
    assert_solves(&system, 150, 1e4, 0.4, 1);
    assert_false(system.factored);
    /* Diffusion is no preconditioner for pure transport. */
    assert_solves(&system, 150, 0, 1e3, 1);
    assert_true(system.factored);
    stg_sparse_free(&system);
}

TEST(a_system_without_a_solution_is_never_called_solved)
{
    for (int n = 10; n <= 20000; n *= 2000) {
        stg_sparse system;
        stg_error error;
        double *x = calloc((size_t)n, sizeof *x), worst = 0;
        assert_ok(stg_sparse_create(&system, n, 2, 2 * (size_t)n, &error));
        stg_sparse_clear(&system);
        /* In each pair, x + y = 1 and x + y = 2. */
        for (int32_t row = 0; row < n; row++) {
            stg_sparse_term(&system, row, 1, row);
            stg_sparse_term(&system, row, 1, row ^ 1);
            stg_sparse_known(&system, row, -1 - row % 2, 2);
        }
        assert_ok(stg_sparse_solve(&system, 8, x, &worst, &error));
        assert_true(isinf(worst));
        stg_sparse_free(&system);
        free(x);
    }
}

/* No ordering keeps the factors of a random pattern sparse, and no iteration takes a 0 diagonal. */
TEST(a_system_that_no_method_can_take_is_an_error)
{
    enum { ROWS = 40000, WIDTH = 8 };
    stg_sparse system;
    stg_error error;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    double *x = calloc(ROWS, sizeof *x), worst = 0;
    assert_ok(stg_sparse_create(&system, ROWS, WIDTH, (size_t)WIDTH * ROWS, &error));
    stg_sparse_clear(&system);
    for (int32_t row = 0; row < ROWS; row++) {
        for (int k = 0; k < WIDTH; k++)
            stg_sparse_term(&system, row, 1,
                            (row + 1 + (int32_t)gsl_rng_uniform_int(random, ROWS - 1)) % ROWS);
        stg_sparse_known(&system, row, -1, 1);
    }
    assert_int_not_equal(stg_sparse_solve(&system, 8, x, &worst, &error), STG_OK);
    assert_non_null(strstr(error.message, "40000 unknowns are too many for a direct solve"));
    stg_sparse_free(&system);
    gsl_rng_free(random);
    free(x);
}

/* Iterated; preconditioned; on MAC; and with a mean pressure that renews the preconditioner. */
static const char *const runs[] = {
    "toro3 --cells 12x12x12",
    "gresho --mach 0.001 --cells 72x72",
    "gresho --mach 0.0001 --cells 96x96 --layout mac --jitter 0",
    "reflection --cells 64x64 --cfl 8",
    "sod --cells 64x64 --cfl 10",
};

TEST(the_identities_hold_whichever_way_a_system_is_solved)
{
    for (int i = 0; i < COUNT(runs); i++)
        json_decref(stagger_json(0, "identities --problem %s --steps 3 " CORRECTION, runs[i]));
}

TEST(a_restart_has_the_same_bits_whichever_way_a_system_is_solved)
{
    for (int i = 0; i < COUNT(runs); i++) {
        json_decref(
            stagger_json(0, "run --problem %s --steps 4 --save whole.json " CORRECTION, runs[i]));
        json_decref(
            stagger_json(0, "run --problem %s --steps 2 --save half.json " CORRECTION, runs[i]));
        json_decref(stagger_json(0, "run --from half.json --steps 2 --save rest.json "
                                    "--time-scheme pressure-correction"));
        json_t *whole = json_load_file("whole.json", 0, NULL),
               *rest = json_load_file("rest.json", 0, NULL);
        const char *const fields[] = {"rho", "e", "u"};
        for (int n = 0; n < COUNT(fields); n++)
            assert_true(
                json_equal(json_object_get(whole, fields[n]), json_object_get(rest, fields[n])));
        json_decref(whole);
        json_decref(rest);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_soft_system_is_iterated_without_any_factors),
        cmocka_unit_test(rows_of_very_different_sizes_each_reach_their_own_round_off),
        cmocka_unit_test(a_stiff_system_takes_the_preconditioner_or_else_its_own_factors),
        cmocka_unit_test(a_system_without_a_solution_is_never_called_solved),
        cmocka_unit_test(a_system_that_no_method_can_take_is_an_error),
        cmocka_unit_test(the_identities_hold_whichever_way_a_system_is_solved),
        cmocka_unit_test(a_restart_has_the_same_bits_whichever_way_a_system_is_solved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
