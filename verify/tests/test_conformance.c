/* What every entry of stg_variants must do, on every shape and with every kind of boundary. */
#include "verify/tests/support.h"

#include "scheme/scheme.h"
#include "verify/case.h"
#include "verify/check.h"
#include "verify/checker/checker.h"
#include "verify/tests/views.h"

enum { STEPS = 5 };
/* Every value is of order 1, and five steps of other rounding move it by about 1e-15. */
static const double rounding = 1e-12, fault_size = 1e-9;

/* The faults of the negative controls, made after every step. */
typedef enum { NO_FAULT, PUSH_ALONG_X, HEAT_FIRST_CELL } fault;

typedef struct {
    const char *scheme, *source;
    int threads;
    fault fault;
    stg_state *last;
} trial;

static void observe(void *observer, const stg_observation *step)
{
    const trial *run = observer;
    const stg_mesh *mesh = step->mesh;
    const stg_level level = step->trace->new;
    for (int32_t f = 0; run->fault == PUSH_ALONG_X && f < mesh->internal_faces; f++)
        level.u[0][f] += fault_size;
    level.e[0] += run->fault == HEAT_FIRST_CELL ? fault_size : 0;
    for (int32_t k = 0; k < mesh->cells; k++) {
        run->last->rho[k] = level.rho[k];
        run->last->e[k] = level.e[k];
        run->last->S[k] = level.S[k];
    }
    for (int32_t i = 0; i < mesh->faces * mesh->dimension; i++)
        run->last->u[i] = level.u[i % mesh->dimension][i / mesh->dimension];
}

/* The state after a few steps. Every identity must hold on the way, unless it is meant not to. */
static stg_state stepped(const gas *g, trial run)
{
    stg_error error;
    stg_state last = {0};
    assert_ok(stg_state_allocate(run.last = &last, g->mesh, &error));
    stg_case spec = stg_case_default();
    spec.given_mesh = g->mesh;
    spec.given_state = &g->state;
    spec.scheme = run.scheme;
    spec.source = run.source ? run.source : "on";
    spec.threads = run.threads;
    spec.dt = g->dt;
    spec.steps = STEPS;
    spec.depth = STG_CHECK_ALL;
    spec.observe = observe;
    spec.observer = &run;
    json_t *record = NULL;
    assert_ok(stg_case_run(&spec, &record, &error));
    assert_string_equal(status_of(record, "completed"), "pass");
    const json_t *checks = json_object_get(record, "checks");
    if (!run.source && stg_checks_pass(checks) != (run.fault == NO_FAULT))
        fail_msg("%s, fault %d: %s", run.scheme, run.fault, json_dumps(checks, 0));
    json_decref(record);
    return last;
}

#define SAME_UNITS .length = 1, .speed = 1, .density = 1
static const view as_given = {"as given", SAME_UNITS};

typedef void property(gas *g, const char *scheme, const view *seen);

static void for_all(property *holds, const view *seen)
{
    for (const stg_variant *const *variant = stg_variants; *variant; variant++) {
        for (int shape = 0; shape < STG_SHAPES; shape++) {
            for (stg_boundary kind = STG_WALL; kind <= STG_PERIODIC; kind++) {
                gas g = rough_gas(shape, kind, 1 + 3 * shape + kind);
                holds(&g, (*variant)->name, seen);
                release_gas(&g);
            }
        }
    }
}

static void expect(bool holds, const gas *g, const char *scheme, const char *what, double distance)
{
    if (!holds)
        fail_msg("%s on %s, %d walls, %d far faces: %s: off by %g", scheme,
                 stg_cell_shape(g->mesh, 0)->name, g->mesh->wall_faces, g->mesh->far_faces, what,
                 distance);
}

static void stays(const gas *g, const char *scheme)
{
    double off = gas_distance(g->mesh, stepped(g, (trial){.scheme = scheme}), &g->state, &as_given);
    expect(off <= rounding, g, scheme, "a steady state", off);
    off = gas_distance(g->mesh, stepped(g, (trial){.scheme = scheme, .fault = PUSH_ALONG_X}),
                       &g->state, &as_given);
    expect(off > rounding, g, scheme, "the control", off);
}

static void stays_at_rest(gas *g, const char *scheme, const view *seen)
{
    (void)seen;
    for (int32_t k = 0; k < g->mesh->cells; k++)
        g->state.e[k] = 1 / g->state.rho[k];
    memset(g->state.u, 0, sizeof(double) * g->mesh->faces * g->mesh->dimension);
    stays(g, scheme);
}

static void stays_uniform(gas *g, const char *scheme, const view *seen)
{
    (void)seen;
    for (int32_t k = 0; k < g->mesh->cells; k++)
        g->state.rho[k] = g->state.e[k] = 1.3;
    for (int32_t f = 0; f < g->mesh->far_faces; f++)
        g->state.rho_outside[f] = g->state.e_outside[f] = 1.3;
    for (int32_t i = 0; i < g->mesh->faces * g->mesh->dimension; i++)
        g->state.u[i] = 0.7 - 0.5 * (i % g->mesh->dimension);
    if (g->mesh->wall_faces == 0)
        stays(g, scheme);
}

/* How far stepping and then changing the view is from changing the view and then stepping. */
static double commutator(const gas *g, const char *scheme, const view *seen, fault made)
{
    stg_state last = stepped(g, (trial){.scheme = scheme, .threads = 1, .fault = made});
    gas first = in_view(g, &g->state, seen), expected = in_view(g, &last, seen);
    const trial run = {scheme, .threads = seen->threads, .fault = made};
    const double off = gas_distance(first.mesh, stepped(&first, run), &expected.state, seen);
    stg_state_free(&last);
    release_gas(&first);
    release_gas(&expected);
    return off;
}

static void commutes(gas *g, const char *scheme, const view *seen)
{
    if (seen->angle != 0 && g->mesh->dimension == 1)
        return;
    double off = commutator(g, scheme, seen, NO_FAULT);
    expect(off <= (seen->threads > 1 ? 0 : rounding), g, scheme, seen->name, off);
    if (seen->threads > 1)
        return;
    off = commutator(g, scheme, seen, seen->shuffled ? HEAT_FIRST_CELL : PUSH_ALONG_X);
    expect(off > rounding, g, scheme, "the control", off);
}

/* `off` gives no source at all, and `printed` differs from `on` only where there is a wall. */
static void takes_each_source(gas *g, const char *scheme, const view *seen)
{
    stg_state on = stepped(g, (trial){.scheme = scheme}),
              off = stepped(g, (trial){.scheme = scheme, .source = "off"});
    for (int32_t k = 0; k < g->mesh->cells; k++)
        expect(off.S[k] == 0 && on.S[k] != 0, g, scheme, "no source", off.S[k]);
    const double apart = gas_distance(
        g->mesh, stepped(g, (trial){.scheme = scheme, .source = "printed"}), &on, seen);
    /* In 1D a wall has no R while the gas leaves it. */
    expect(g->mesh->wall_faces == 0 ? apart == 0 : apart > 0 || g->mesh->dimension == 1, g, scheme,
           "the printed source", apart);
    stg_state_free(&on);
    stg_state_free(&off);
}

TEST(a_gas_at_rest_stays_at_rest_whatever_its_density)
{
    for_all(stays_at_rest, &as_given);
}

TEST(a_uniform_flow_stays_uniform)
{
    for_all(stays_uniform, &as_given);
}

TEST(a_mirror_changes_nothing)
{
    for_all(commutes, &(view){"mirror", .mirrored = true, SAME_UNITS});
}

TEST(a_rotation_changes_nothing)
{
    for_all(commutes, &(view){"rotation", .angle = 0.7, SAME_UNITS});
}

TEST(other_units_change_nothing)
{
    for_all(commutes, &(view){"small units", .length = 3.7e9, .speed = 41, .density = 2.3e12});
    for_all(commutes, &(view){"large units", .length = 1.9e-9, .speed = 0.011, .density = 5.3e-15});
}

TEST(the_order_of_the_cells_changes_nothing)
{
    for_all(commutes, &(view){"order", .shuffled = true, SAME_UNITS});
}

TEST(threads_change_no_bit)
{
    for_all(commutes, &(view){"threads", SAME_UNITS, .threads = 2});
}

TEST(each_source_does_what_it_says)
{
    for_all(takes_each_source, &as_given);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_gas_at_rest_stays_at_rest_whatever_its_density),
        cmocka_unit_test(a_uniform_flow_stays_uniform),
        cmocka_unit_test(a_mirror_changes_nothing),
        cmocka_unit_test(a_rotation_changes_nothing),
        cmocka_unit_test(other_units_change_nothing),
        cmocka_unit_test(the_order_of_the_cells_changes_nothing),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(each_source_does_what_it_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
