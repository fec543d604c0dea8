/* Exact means over cells, dual cells and intervals. */
#include "verify/tests/support.h"

#include "meshes/families/request.h"
#include "refs/forcing.h"
#include "refs/problem.h"
#include "verify/case/options.h"

static stg_error error;

static const struct {
    const char *name;
    int32_t cells[3];
} shapes[] = {{"segment", {7}},
              {"triangle", {7, 5}},
              {"quad", {7, 5}},
              {"tetrahedron", {5, 3, 3}},
              {"hexahedron", {5, 3, 3}}};

typedef struct {
    stg_problem *problem;
    const stg_problem_facts *facts;
    stg_mesh *mesh;
    stg_means means;
} setting;

static setting average(const char *name, int shape, int subdivisions, double share_of_time)
{
    stg_case spec = stg_case_default();
    spec.problem.name = name;
    spec.mesh.name = "perturbed";
    spec.mesh.shape = shapes[shape].name;
    spec.mesh.subdivisions = subdivisions;
    memcpy(spec.mesh.cells, shapes[shape].cells, sizeof spec.mesh.cells);
    setting s = {0};
    assert_ok(stg_problem_create(&spec.problem, spec.mesh.cells, &s.problem, &error));
    s.facts = stg_problem_about(s.problem);
    assert_ok(stg_mesh_create(&spec.mesh, &s.facts->box, &s.mesh, &error));
    const size_t cells = (size_t)s.mesh->cells;
    double *block = calloc(3 * (cells + (size_t)s.mesh->faces), sizeof *block);
    s.means = (stg_means){block, block + cells, block + 2 * cells, block + 3 * cells, .threads = 1};
    assert_ok(
        stg_problem_means(s.problem, s.mesh, share_of_time * s.facts->time, &s.means, &error));
    return s;
}

static void release(setting *s)
{
    free(s->means.rho);
    stg_mesh_free(s->mesh);
    stg_problem_free(s->problem);
}

static double domain_mean(const setting *s, const double *field)
{
    double sum = 0;
    for (int32_t cell = 0; cell < s->mesh->cells; cell++)
        sum += s->mesh->volume[cell] * field[cell];
    return sum / stg_mesh_regularity(s->mesh).measure;
}

/* Each cell is cut by waves, so only exact means add up to the mass. */
TEST(cut_cells_hold_the_mass_of_the_tube)
{
    for (int shape = 0; shape < COUNT(shapes); shape++)
        for (int i = 0; i < 3; i++) {
            setting s = average("sod", shape, 0, (double[]){0, 1e-3, 1}[i]);
            assert_near(domain_mean(&s, s.means.rho), 0.5625, 1e-13);
            release(&s);
            /* The gas leaves through both ends at speed 4. */
            s = average("vacuum", shape, 0, i / 2.0);
            assert_near(domain_mean(&s, s.means.rho), 1 - 8 * s.facts->time * i / 2, 1e-13);
            release(&s);
        }
}

TEST(flows_with_no_solution_start_with_their_mass_and_energy)
{
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        setting s = average("shu-osher", shape, 0, 0);
        assert_near(10 * domain_mean(&s, s.means.rho), 12.857143 + 0.04 * (cos(20) - cos(25)),
                    1e-12);
        release(&s);
        s = average("woodward-colella", shape, 0, 0);
        assert_near(domain_mean(&s, s.means.e), 110.008 / 0.4, 1e-11);
        assert_true(s.facts->box.side[0][0] == STG_WALL && s.facts->box.side[0][1] == STG_WALL);
        assert_int_equal(stg_problem_means(s.problem, s.mesh, 0.01, &s.means, &error),
                         STG_BAD_INPUT);
        release(&s);
    }
}

/* A sum over cells could hide errors that cancel. */
TEST(a_cell_mean_agrees_with_brute_force)
{
    static const char *const names[] = {"oblique", "noh", "sedov", "vortex", "manufactured"};
    enum { N = 200, TRIANGLE = 1 };
    for (int i = 0; i < COUNT(names); i++) {
        setting s = average(names[i], TRIANGLE, 0, 1);
        for (int32_t cell = 0; cell < s.mesh->cells; cell += i == 2 ? 9 : 1) {
            const int32_t *vertex = &s.mesh->raw.cell_vertex[cell << 2];
            double sum = 0;
            for (int point = 0; point < N * N; point++) {
                /* A Kronecker lattice on the square, folded onto the triangle. */
                double a = (point + 0.5) / (N * N);
                double b = fmod(point * (sqrt(5) - 1) / 2, 1);
                if (a + b > 1) {
                    a = 1 - a;
                    b = 1 - b;
                }
                double x[3] = {0};
                for (int c = 0; c < 2; c++) {
                    const double *at = s.mesh->raw.x + c;
                    x[c] = (1 - a - b) * at[2 * (size_t)vertex[0]] + a * at[2 * (size_t)vertex[1]] +
                           b * at[2 * (size_t)vertex[2]];
                }
                sum += stg_problem_at(s.problem, x, s.facts->time).rho / (N * N);
            }
            /* Some N points lie along a jump, and their errors add up as sqrt(N). */
            assert_near(s.means.rho[cell], sum, 2e-3 * fmax(sum, 1));
        }
        release(&s);
    }
}

TEST(threads_change_no_bit)
{
    setting s = average("vortex", 2, 3, 1);
    const size_t count = 3 * (size_t)s.mesh->cells + 2 * (size_t)s.mesh->faces;
    double *alone = memcpy(malloc(count * sizeof *alone), s.means.rho, count * sizeof *alone);
    memset(s.means.rho, 0, count * sizeof *alone);
    s.means.threads = 3;
    assert_ok(stg_problem_means(s.problem, s.mesh, s.facts->time, &s.means, &error));
    assert_memory_equal(alone, s.means.rho, count * sizeof *alone);
    free(alone);
    release(&s);
}

TEST(a_constant_field_keeps_its_bits)
{
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        setting s = average("contact", shape, 0, 1);
        for (int32_t cell = 0; cell < s.mesh->cells; cell++)
            assert_true(s.means.p[cell] == 1);
        for (int32_t i = 0; i < s.mesh->faces * s.mesh->dimension; i++)
            assert_true(s.means.u[i] == (i % s.mesh->dimension == 0));
        release(&s);
    }
}

/* In 1D a dual cell runs from centre to centre, and the periodic one has a half at each end. */
TEST(dual_cells_hold_the_mean_of_the_sound_wave)
{
    setting s = average("acoustic", 0, 0, 0);
    assert_int_equal(s.mesh->internal_faces, s.mesh->faces);
    for (int32_t face = 0; face < s.mesh->faces; face++) {
        double end[2][3];
        for (int side = 0; side < 2; side++)
            stg_cell_centre(s.mesh, s.mesh->face_cell[side][face], end[side]);
        const double a = end[0][0];
        const double b = end[1][0] - round(end[1][0] - a);
        const double mean = (cos(2 * M_PI * a) - cos(2 * M_PI * b)) / (2 * M_PI * (b - a));
        assert_near(s.means.u[face], 1e-6 * mean, 1e-18);
    }
    release(&s);
}

/* Over half boxes a plane flow has the means of an interval, whichever way the face looks. */
TEST(dual_cells_of_boxes_hold_the_means_of_intervals)
{
    for (int shape = 0; shape < COUNT(shapes); shape += 2) {
        setting s = average("toro1", shape, 0, 1);
        stg_mesh_free(s.mesh);
        stg_mesh_request request = stg_case_default().mesh;
        memcpy(request.cells, shapes[shape].cells, sizeof request.cells);
        assert_ok(stg_mesh_create(&request, &s.facts->box, &s.mesh, &error));
        s.means.dual_cells = STG_MAC_CELLS;
        assert_ok(stg_problem_means(s.problem, s.mesh, s.facts->time, &s.means, &error));
        const double half = 0.5 / request.cells[0];
        for (int32_t face = 0; face < s.mesh->faces; face++) {
            double x[3], mean[STG_FIELDS];
            stg_face_centre(s.mesh, face, x);
            assert_ok(stg_problem_interval_means(s.problem, fmax(0, x[0] - half),
                                                 fmin(1, x[0] + half), s.facts->time, mean,
                                                 &error));
            assert_near(s.means.u[(size_t)face * s.mesh->dimension], mean[STG_U], 1e-12);
        }
        /* The mass at the start, and what came in from the left. */
        assert_near(domain_mean(&s, s.means.rho), 0.3 + 0.7 * 0.125 + 0.75 * 0.2, 1e-13);
        release(&s);
    }
}

/* On a simplex the cones have equal volumes, so the dual means add up to the integral of u. */
TEST(dual_cells_tile_the_domain)
{
    for (int shape = 1; shape <= 3; shape += 2) {
        setting s = average("toro1", shape, 0, 1);
        double sum = 0;
        for (int32_t face = 0; face < s.mesh->faces; face++)
            sum += stg_dual_volume(s.mesh, face) * s.means.u[(size_t)face * s.mesh->dimension];
        double mean[STG_FIELDS];
        assert_ok(stg_problem_interval_means(s.problem, 0, 1, s.facts->time, mean, &error));
        assert_near(sum / stg_mesh_regularity(s.mesh).measure, mean[STG_U], 1e-13);
        assert_near(domain_mean(&s, s.means.p), mean[STG_P], 1e-13);
        assert_near(domain_mean(&s, s.means.e), mean[STG_E], 1e-13);
        release(&s);
    }
}

TEST(cells_cut_by_a_sphere_hold_the_mass_and_energy_of_the_blast)
{
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        setting s = average("sedov", shape, shape == 0 ? 2 : 0, 1);
        const int d = s.mesh->dimension;
        /* In 1D the panels set the error. Else rho jumps by 5 at a front that is placed to 1e-6 of
         * a cell, or 1e-3 in 3D. */
        const double tolerance = (double[]){1e-11, 1e-5, 5e-3}[d - 1];
        assert_near(domain_mean(&s, s.means.rho), 1, tolerance);
        assert_ok(stg_problem_initial(s.problem, s.mesh, &s.means, &error));
        /* The box holds one side, quadrant or octant, and the cold gas has e = 2.5e-9. */
        assert_near(domain_mean(&s, s.means.e), d == 1 ? 1 : ldexp(1, -d), tolerance + 3e-9);
        release(&s);
    }
}

TEST(smooth_means_are_those_of_the_formulas)
{
    for (int shape = 0; shape < COUNT(shapes); shape++) {
        setting s = average("manufactured", shape, 0, 1);
        /* Sines have mean 0. The rule has degree 9, on cones up to a third of a wave wide. */
        assert_near(domain_mean(&s, s.means.rho), 1, 1e-8);
        assert_near(domain_mean(&s, s.means.p), 1, 1e-8);
        release(&s);
    }
}

TEST(a_prepared_forcing_is_the_forcing_at_each_centre)
{
    for (int shape = 0; shape < COUNT(shapes); shape += 2) {
        setting s = average("manufactured", shape, 0, 0);
        stg_forcing *forcing = NULL;
        assert_ok(stg_forcing_create(s.problem, s.mesh, false, &forcing, &error));
        double on_cells[STG_CELL_FORCING][STG_FORCING_BATCH], on_faces[3][STG_FORCING_BATCH];
        stg_forcing_on_cells(forcing, 0.37, 2, s.mesh->cells - 2, on_cells);
        stg_forcing_on_faces(forcing, 0.37, 2, s.mesh->cells - 2, on_faces);
        /* A few roundings of terms of a few units. */
        for (int i = 0; i < s.mesh->cells - 2; i++) {
            double x[3], S[5];
            stg_cell_centre(s.mesh, i + 2, x);
            stg_problem_forcing(s.problem, x, 0.37, S);
            stg_gas gas = stg_problem_at(s.problem, x, 0.37);
            assert_near(on_cells[STG_RATE_OF_RHO][i], S[0], 1e-14);
            assert_near(on_cells[STG_RATE_OF_P][i],
                        0.4 * (S[4] - stg_dot3(gas.u, S + 1) + stg_dot3(gas.u, gas.u) / 2 * S[0]),
                        1e-14);
            stg_face_centre(s.mesh, i + 2, x);
            stg_problem_forcing(s.problem, x, 0.37, S);
            gas = stg_problem_at(s.problem, x, 0.37);
            for (int c = 0; c < s.mesh->dimension; c++)
                assert_near(on_faces[c][i], (S[1 + c] - gas.u[c] * S[0]) / gas.rho, 1e-14);
        }
        stg_forcing_free(forcing);
        release(&s);
    }
}

TEST(interval_means_hold_anywhere_on_the_line)
{
    stg_problem_request request = stg_case_default().problem;
    request.name = "sod";
    request.x0 = -40;
    stg_problem *problem = NULL;
    assert_ok(stg_problem_create(&request, (int32_t[3]){1}, &problem, &error));
    double mean[STG_FIELDS];
    assert_ok(stg_problem_interval_means(problem, -41, -37, 0.2, mean, &error));
    assert_near(mean[STG_RHO], (1 + 3 * 0.125) / 4, 1e-13);
    /* u is linear in the fan: (c + xi) / 1.2. */
    assert_ok(stg_problem_interval_means(problem, -40.2, -40.1, 0.2, mean, &error));
    assert_near(mean[STG_U], (sqrt(1.4) - 0.75) / 1.2, 1e-12);
    assert_int_equal(stg_problem_interval_means(problem, 1, 1, 0.2, mean, &error), STG_BAD_INPUT);
    stg_problem_free(problem);
}

/* Noh's sphere has rho = 64 up to r = 0.2, and (1 + 0.6 / r)^2 outside. */
TEST(a_radial_mean_is_over_the_shell)
{
    stg_problem_request request = stg_problem_request_default();
    request.name = "noh";
    request.geometry = STG_GEOMETRY_SPHERICAL;
    stg_problem *problem = NULL;
    assert_ok(stg_problem_create(&request, (int32_t[3]){8}, &problem, &error));
    double mean[STG_FIELDS];
    assert_ok(stg_problem_interval_means(problem, 0, 2, 0.6, mean, &error));
    assert_near(mean[STG_RHO], pow(2.6 / 2, 3), 1e-12);
    assert_ok(stg_problem_interval_means(problem, -2, 1, 0.6, mean, &error));
    assert_near(mean[STG_RHO], (pow(2.6, 3) + pow(1.6, 3)) / 9, 1e-12);
    assert_near(mean[STG_U], 7.0 / 9, 1e-12);
    stg_problem_free(problem);
}

TEST(a_cut_cell_of_stiffened_gas_has_the_pressure_of_an_ideal_one)
{
    double p[2];
    for (int stiff = 0; stiff < 2; stiff++) {
        stg_problem_request request = {
            NULL,      {3, 0, 1 - 100 * stiff}, {1, 0, 1 - 100 * stiff}, .x0 = 0.3, .gamma = 3,
            .time = 1, .p_inf = 100 * stiff};
        stg_problem *problem = NULL;
        assert_ok(stg_problem_create(&request, (int32_t[3]){1}, &problem, &error));
        double mean[STG_FIELDS];
        assert_ok(stg_problem_interval_means(problem, 0, 1, 0, mean, &error));
        p[stiff] = 2 * mean[STG_RHO] * mean[STG_E] - 2 * request.p_inf;
        stg_problem_free(problem);
    }
    assert_near(p[1], p[0], 1e3 * DBL_EPSILON);
}

/* Fans that end in a vacuum are singular there, and with gamma near 1 they underflow. */
TEST(means_keep_the_mass_for_any_gamma_and_units)
{
    static const double gammas[] = {1.001, 1.1, 5.0 / 3, 3, 20};
    for (int i = 0; i < COUNT(gammas) * 9; i++) {
        const double unit = pow(1e30, i % 3 - 1);
        const double time = (double[]){1e-9, 1e-4, 0.05}[i / 3 % 3];
        const stg_problem_request request = {NULL,      {unit, 0, unit},        {0, 0, 0},
                                             .x0 = 0.3, .gamma = gammas[i / 9], .time = time};
        stg_problem *problem = NULL;
        assert_ok(stg_problem_create(&request, (int32_t[3]){1}, &problem, &error));
        const double end = 1 + stg_problem_about(problem)->speed * time;
        double mean[STG_FIELDS];
        assert_ok(stg_problem_interval_means(problem, 0, end, time, mean, &error));
        assert_near(mean[STG_RHO] * end / unit, 0.3, 1e-11);
        stg_problem_free(problem);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cut_cells_hold_the_mass_of_the_tube),
        cmocka_unit_test(flows_with_no_solution_start_with_their_mass_and_energy),
        cmocka_unit_test(a_cell_mean_agrees_with_brute_force),
        cmocka_unit_test(threads_change_no_bit),
        cmocka_unit_test(a_constant_field_keeps_its_bits),
        cmocka_unit_test(dual_cells_hold_the_mean_of_the_sound_wave),
        cmocka_unit_test(dual_cells_of_boxes_hold_the_means_of_intervals),
        cmocka_unit_test(dual_cells_tile_the_domain),
        cmocka_unit_test(cells_cut_by_a_sphere_hold_the_mass_and_energy_of_the_blast),
        cmocka_unit_test(smooth_means_are_those_of_the_formulas),
        cmocka_unit_test(a_prepared_forcing_is_the_forcing_at_each_centre),
        cmocka_unit_test(interval_means_hold_anywhere_on_the_line),
        cmocka_unit_test(a_radial_mean_is_over_the_shell),
        cmocka_unit_test(a_cut_cell_of_stiffened_gas_has_the_pressure_of_an_ideal_one),
        cmocka_unit_test(means_keep_the_mass_for_any_gamma_and_units),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
