/* The fit of an order, its interval, and the verdict on it. */
#include "verify/tests/support.h"

#include <gsl/gsl_randist.h>

#include "verify/convergence/order.h"
#include "verify/record/check.h"

enum { TRIALS = 4000 };

/* The share of seeded trials in which the interval holds the true order, 0.8. */
static double coverage(int levels, int meshes, double by_mesh, double by_level, double shrink)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    int covered = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        stg_order_sample samples[64];
        for (int level = 0; level < levels; level++) {
            const double h = ldexp(1, -level);
            const double shared = gsl_ran_gaussian(random, by_level);
            for (int i = 0; i < meshes; i++) {
                const double own = gsl_ran_gaussian(random, by_mesh * pow(shrink, level));
                samples[level * meshes + i] =
                    (stg_order_sample){level, h, pow(h, 0.8) * exp(shared + own)};
            }
        }
        const stg_order order = stg_order_fit(samples, levels * meshes, 0);
        covered += order.low <= 0.8 && 0.8 <= order.high;
    }
    gsl_rng_free(random);
    print_message("# %d levels, %d meshes, noise %g x %g^level + %g: coverage %.3f\n", levels,
                  meshes, by_mesh, shrink, by_level, (double)covered / TRIALS);
    return (double)covered / TRIALS;
}

TEST(the_interval_covers_a_known_order_95_times_in_100)
{
    /* Four standard deviations of the count. */
    const double chance = 4 * sqrt(0.95 * 0.05 / TRIALS);
    assert_near(coverage(3, 1, 0.05, 0, 1), 0.95, chance);
    assert_near(coverage(4, 8, 0.05, 0, 1), 0.95, chance);
    assert_near(coverage(6, 8, 0.05, 0.03, 1), 0.95, chance);
    /* Finer meshes scatter less. Student's t assumes that they do not, which costs a little. */
    assert_near(coverage(5, 8, 0.05, 0, M_SQRT1_2), 0.95, 0.05);
}

static stg_order fit(const double *errors, int levels)
{
    stg_order_sample samples[8];
    for (int i = 0; i < levels; i++)
        samples[i] = (stg_order_sample){i, ldexp(1, -i), errors[i]};
    return stg_order_fit(samples, levels, 1e-14);
}

/* In log2 the residuals are (-1, 2, -1) / 6, so the slope's deviation is sqrt(1 / 12). */
TEST(the_interval_is_students)
{
    const stg_order order = fit((double[]){1, M_SQRT1_2, 0.25}, 3);
    assert_near(order.value, 1, 1e-14);
    assert_near(order.high - 1, 12.7062 * sqrt(1.0 / 12), 1e-4);
    assert_near(order.last, 1.5, 1e-14);
}

TEST(levels_are_asymptotic_once_the_slope_has_settled)
{
    double errors[8];
    for (int i = 0; i < 8; i++)
        errors[i] = 1 / (1 + ldexp(1, i));
    assert_false(fit(errors, 4).asymptotic);
    assert_true(fit(errors + 4, 4).asymptotic);
    assert_false(fit(errors + 4, 2).asymptotic);
}

TEST(round_off_is_not_an_order)
{
    const stg_order order = fit((double[]){0, 2e-16, 5e-16}, 3);
    assert_true(order.round_off && isnan(order.value));
    assert_false(fit((double[]){0, 0, 1e-9}, 3).round_off);
    assert_false(fit((double[]){NAN, 0, 0}, 3).round_off);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_interval_covers_a_known_order_95_times_in_100),
        cmocka_unit_test(the_interval_is_students),
        cmocka_unit_test(levels_are_asymptotic_once_the_slope_has_settled),
        cmocka_unit_test(round_off_is_not_an_order),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
