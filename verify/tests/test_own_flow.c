/* Case files of formulas: their forcing, what is refused, and their exact means. */
#include "verify/tests/support.h"

#include "refs/problem.h"

static stg_error error;

#define MASA                                                                        \
    "[manufactured]\nrho = 1 + 0.15*sin(pi*x) - 0.1*cos(0.5*pi*y)\n"                \
    "u = 0.8 + 0.2*sin(1.5*pi*x) - 0.12*cos(0.6*pi*y)\n"                            \
    "v = 0.6 - 0.15*cos(0.5*pi*x) + 0.11*sin(0.7*pi*y)\np = 1 + 0.2*cos(2*pi*x) + " \
    "0.25*sin(pi*y)\n"

/* A shock of Mach 2 runs at the speed s into a gas at rest, along (0.6, 0.8). */
#define SHOCK                                                                           \
    "[problem]\ntime = 0.2\n[let]\ns = 2\nq = 1.25\nrho1 = 56/15\np1 = 4.5\nsign = 1\n" \
    "behind = 0.6*x + 0.8*y < 0.4 + sign*s*t\n[exact]\nrho = if(behind, rho1, 1.4)\n"   \
    "u = behind * 0.6*sign*q\nv = behind * 0.8*sign*q\np = if(behind, p1, 1)\n"

static const char *const forcings[] = {"forcing_mass.0", "forcing_x.0", "forcing_y.0",
                                       "forcing_z.0", "forcing_energy.0"};

static stg_problem *open_text(const char *text, int dimension)
{
    stg_problem *problem = NULL;
    write_text("case.ini", text);
    assert_ok(stg_problem_open("case.ini", (int[3]){8, 8 * (dimension > 1), 8 * (dimension > 2)},
                               &problem, &error));
    return problem;
}

/* The values are those of MASA 0.51's euler_2d, which are given to 15 digits. */
TEST(the_forcing_is_that_of_the_literature)
{
    static const double masa[] = {0.515506547860431, -0.406920914721298, -0.0484747195764008, 0,
                                  -3.68627147570404};
    write_text("masa.ini", MASA);
    json_t *record = stagger_json(0, "exact --problem masa.ini --point 0.3,0.7");
    json_t *vortex = stagger_json(0, "exact --problem taylor-green --point 0.2,0.35 --time 3");
    const double x = M_PI * 0.2, y = M_PI * 0.35;
    for (int k = 0; k < 5; k++) {
        assert_near(number_at(record, forcings[k]), masa[k], 1e-14);
        assert_near(number_at(vortex, forcings[k]),
                    k < 4 ? 0 : 3 * M_PI / 8 * (cos(3 * x) * cos(y) - cos(x) * cos(3 * y)), 1e-14);
    }
    assert_near(number_at(vortex, "v.0"), -cos(x) * sin(y), 1e-15);
    json_decref(record);
    json_decref(vortex);
    record = stagger_json(0, "exact --problem kidder --point 0.1,0.2,0.3");
    assert_true(number_at(record, "dimension") == 3 && number_at(record, forcings[4]) == 0);
    assert_near(number_at(record, "gamma"), 5.0 / 3, 1e-15);
    assert_near(number_at(record, "rho.0"), exp(-0.14 / 0.625) / pow(0.625, 1.5), 1e-14);
    json_decref(record);
    assert_refused("needs more than 1 dimension", "exact --problem masa.ini --point 0.3");
}

/* The flux along an axis of (x, y, z, t), written out for the Noble-Abel stiffened gas. */
static double flux(const stg_problem *problem, const double at[4], int axis, int equation)
{
    const stg_eos *law = &stg_problem_about(problem)->gas;
    const stg_gas w = stg_problem_at(problem, at, at[3]);
    const double E =
        (w.p + law->gamma * law->p_inf) * (1 - law->covolume * w.rho) / (law->gamma - 1) +
        w.rho * stg_dot3(w.u, w.u) / 2;
    const double U[5] = {w.rho, w.rho * w.u[0], w.rho * w.u[1], w.rho * w.u[2], E};
    if (axis == 3)
        return U[equation];
    return U[equation] * w.u[axis] + (equation == 4          ? w.p * w.u[axis]
                                      : equation == axis + 1 ? w.p
                                                             : 0);
}

/* Differences of fourth order with this step are good to 1e-10 here. Each forcing is over 1e-3. */
TEST(the_forcing_is_the_residual_of_the_conservative_equations_for_any_gas)
{
    stg_problem *problem =
        open_text("[problem]\ngamma = 1.3\np-inf = 2\ncovolume = 0.3\ntime = 1\n[manufactured]\n"
                  "rho = 1 + 0.3*tanh(x - y*t + z)\nu = y*z - t*x\nv = exp(-x*z) * t\nw = atan(x + "
                  "2*y - z*t)\n"
                  "p = sin(x*y + z - t)",
                  3);
    double forcing[5];
    stg_problem_forcing(problem, (double[3]){0.3, 0.6, 0.8}, 0.45, forcing);
    for (int equation = 0; equation < 5; equation++) {
        double residual = 0;
        for (int axis = 0; axis < 4; axis++)
            for (int k = -2; k <= 2; k++) {
                double at[4] = {0.3, 0.6, 0.8, 0.45};
                at[axis] += 1e-3 * k;
                residual +=
                    (double[]){1, -8, 0, 8, -1}[k + 2] / 12e-3 * flux(problem, at, axis, equation);
            }
        assert_near(forcing[equation], residual, 1e-9);
        assert_true(fabs(residual) > 1e-3);
    }
    stg_problem_free(problem);
}

TEST(a_faulty_flow_is_refused_with_its_place)
{
    static const char *const faults[][2] = {
        {"[exact]\nrho = 1\np  =  1 + kk*x", "case.ini:3:11: unknown name 'kk'"},
        {"[let]\na = 2*b\nb = sin(1\n[exact]\nrho = a\np = 1", "case.ini:3:10: expected"},
        {"[let]\nunused = 1 +\n[exact]\nrho = 1\np = 1", "case.ini:2:13:"},
        {"[exact]\nrho = p\np = rho", "case.ini:3:5: 'rho' is defined through itself"},
        {"[let]\nt = 1\n[exact]\nrho = 1\np = 1", "case.ini:2: 't' already has a meaning"},
        {"[let]\n2k = 1", "case.ini:2: '2k' is no name"},
        {"[let]\nk = 1\nk = 2", "already given on line 2"},
        {"[exact]\nrho = 1\n", "[exact] lacks 'p'"},
        {"[exact]\nrho = 1\ne = 1", "unknown key 'e' in [exact], which has rho, u, v, w, p"},
        {"[exact]\nrho = 1\n[initial]\np = 1", "case.ini:4: a case file holds one flow"},
        {"[problem]\nversion = 1\n[exact]\nrho = 1\np = 1", "[exact] needs version = 2"},
        {"[problem]\nversion = 3\n[future]\nx = 1", "case.ini:2:11: 'version' needs 1 or 2"},
        {"[problem]\ntime = x\n[exact]\nrho = 1\np = 1", "case.ini:2:8: 'time' needs a positive"},
        {"[initial]\nrho = 1 + sin(2*pi*x)\np = 1", "case.ini:2:7: rho is 0 at x = 0.75, t = 0"},
        {"[problem]\ntime = 2\n[manufactured]\nrho = 1\np = 1.9 - t", "case.ini:5:5: p is -"},
        {"[initial]\nrho = 1\np = 1\nu = 1/(x - 0.5)", "case.ini:4:5: u is inf at x = 0.5"},
        {"[initial]\nrho = 1\np = log(x - 0.3) + 99", "case.ini:3:5: p is nan"},
        {"[initial]\nrho = 1 - 9*t\nu = 1\np = 1", "beyond the far field at x = 0"},
        {"[initial]\nrho = 1\np = if(x > 2, 1/0, 1)", "is not finite"},
        {"[manufactured]\nrho = 1 + sqrt(x)\nu = 1\np = 1",
         "forcing of the mass equation is not finite at x = 0"},
        {"[manufactured]\nrho = 1\np = if(x < 0.3, 2, 1)", "case.ini:3:5: it jumps from"},
        {"[manufactured]\nrho = 2 + (x - 0.3)/abs(x - 0.3)\np = 1", "at x = 0.3,"},
        {"[manufactured]\nrho = 1 + floor(20*t)\np = 1", "must be smooth"},
        {"[manufactured]\nrho = 2 + atan(tan(pi*(x - 0.1 - t)))/4\np = 1", "must be smooth"},
        {"[manufactured]\nrho = 5 + atan2(y - 0.4, x - 0.3)\np = 1", "y = 0.4,"},
        {"[manufactured]\nrho = 1\np = 1\nv = sin(16*pi*x)\n[boundaries]\ny = wall",
         "crosses the wall at"},
        {"[problem]\ntime = 1\n[manufactured]\nrho = 1\np = 1\nu = sin(16*pi*t)\n[boundaries]\nx = "
         "wall",
         "crosses the wall"},
        {"[exact]\nrho = 1 + 1e-7*sin(6*x)\np = 1\n[boundaries]\nx = periodic",
         "differs across a periodic pair"}};
    for (int i = 0; i < COUNT(faults); i++) {
        write_text("case.ini", faults[i][0]);
        assert_refused(faults[i][1], "run --problem case.ini");
    }
    write_text("case.ini", "[manufactured]\nrho = 1 + abs(x - 0.3)\np = max(1, 2*x)\nu = 1");
    json_decref(stagger_json(0, "converge --problem case.ini --cells 40"));
}

/* With the force per unit mass, the slope of p acts on any error in rho as gravity does, and it
 * grows. */
TEST(a_long_forced_run_with_a_steep_pressure_converges)
{
#define STEEP                                                                          \
    "[manufactured]\nrho = 1 + 0.2*sin(2*pi*x + t)\nu = 0.3 + 0.1*cos(4*pi*x + 5*t)\n" \
    "p = 1 + 0.4*cos(6*pi*x - 2*t)\n[boundaries]\nx = periodic\n[problem]\ntime = 2\n"
    write_text("case.ini", STEEP);
    json_decref(stagger_json(0, "converge --problem case.ini --cells 200 --levels 3"));
    write_text("case.ini", STEEP "force = per-mass");
    json_decref(stagger_json(1, "converge --problem case.ini --cells 200 --levels 3"));
}

TEST(a_slip_in_an_exact_solution_is_not_blamed_on_the_scheme)
{
    write_text("ball.ini", "[problem]\ngamma = 2\ntime = 0.5\n[let]\na = 1\nb = 1\nc = 1\n"
                           "R2 = (1 + (t - 1)^2)/2\n[exact]\nrho = exp(-(x^2 + y^2)/R2) / R2\n"
                           "u = a*x*(t - 1)/(2*R2)\nv = y*(t - 1)/(2*R2)\np = b*rho/(8*R2)");
    json_decref(stagger_json(0, "converge --problem ball.ini --cells 8x8 --levels 3"));
    assert_refused("the mass equation has a residual of",
                   "run --problem ball.ini --set a=1.000001");
    assert_refused("the x-momentum equation", "converge --problem ball.ini --set b=0.999999");
    assert_refused("the energy equation", "exact --problem ball.ini --gamma 2.00001");
    assert_refused("the energy equation", "exact --problem ball.ini --p-inf 1e-6");
    /* A slow flow's momentum is a millionth of a millionth of its pressure. */
    json_decref(stagger_json(0, "exact --problem gresho --mach 1e-6"));
    assert_refused(
        "momentum",
        "exact --problem gresho --set mach=1e-6 --set 'omega=if(q<1,1,2.0001/q-1.0001)*(q<2)'");
    assert_refused("no solution", "exact --problem acoustic --time 2e5");
    write_text("case.ini",
               "[exact]\nrho = sin(x - t)^2 + cos(x - t)^2\nu = 3\np = (1 + x)/(1 + x)");
    json_decref(stagger_json(0, "exact --problem case.ini"));
}

TEST(a_jump_in_an_exact_solution_must_be_a_shock_or_a_contact)
{
    write_text("shock.ini", SHOCK);
    json_decref(stagger_json(0, "converge --problem shock.ini --cells 16x16 --levels 3"));
    json_decref(stagger_json(0, "exact --problem shock.ini --set rho1=3.73333"));
    assert_refused("Rankine-Hugoniot condition for mass", "run --problem shock.ini --set s=2.001");
    assert_refused("momentum", "run --problem shock.ini --set p1=4.51");
    assert_refused("for energy", "run --problem shock.ini --gamma 1.41");
    assert_refused("entropy condition", "run --problem shock.ini --set sign=-1");
    /* In water these jumps are millionths of the fluxes. */
    write_text("water.ini",
               "[problem]\ngamma = 4.4\np-inf = 6e8\ntime = 2e-3\n[let]\nq = 100\ns = q\ndp = 0\n"
               "[exact]\nrho = if(x < 0.3 + s*t, 1000, 900)\nu = q\np = 1e5 + dp*(x < 0.3 + s*t)");
    json_decref(stagger_json(0, "converge --problem water.ini --cells 40 --levels 3"));
    assert_refused("for x-momentum", "run --problem water.ini --set q=0 --set dp=2e4");
    assert_refused("for mass", "run --problem water.ini --set q=0.01 --set s=0.02");
    write_text("slip.ini", "[problem]\ntime = 0.2\n[exact]\nrho = 1 + (x < 0.5 + t)\nu = 1\nv = (x "
                           "< 0.5 + t)/2\np = 1");
    json_t *record =
        stagger_json(0, "converge --problem slip.ini --cells 16x2 --strip --mesh perturbed");
    assert_string_equal(status_of(record, "plateaus"), "skip");
    assert_string_equal(status_of(record, "largest-p"), "skip");
    assert_string_equal(status_of(record, "largest-rho"), "pass");
    json_decref(record);
    write_text("disc.ini", "[problem]\ntime = 0.2\n[let]\ns = 1\n[exact]\n"
                           "rho = 1 + ((x - 0.3 - s*t)^2 + (y - 0.5)^2 < 0.04)\nu = 1\np = 1");
    json_decref(stagger_json(0, "run --problem disc.ini --cells 8x8"));
    assert_refused("Rankine-Hugoniot", "run --problem disc.ini --set s=1.01");
}

TEST(the_formulas_settle_the_dimension_the_box_and_the_sides)
{
    stg_problem *problem =
        open_text("[manufactured]\nrho = 2 + sin(x - t)\nu = sin(x)\nv = x\np = rho^gamma\n"
                  "[domain]\nx = 0, pi/2",
                  3);
    const stg_problem_facts *facts = stg_problem_about(problem);
    static const stg_boundary sides[3][2] = {
        {STG_WALL, STG_FAR_FIELD}, {STG_FAR_FIELD, STG_FAR_FIELD}, {STG_WALL, STG_WALL}};
    assert_memory_equal(facts->box.side, sides, sizeof sides);
    assert_near(facts->box.high[1], M_PI / 2, 1e-15);
    assert_true(facts->has_exact && facts->has_forcing && facts->symmetry == STG_GENERAL);
    stg_problem_free(problem);
    assert_refused("needs more than 1 dimension", "run --problem case.ini --cells 8");
    write_text("case.ini", "[initial]\nrho = 1 + z\np = 1");
    assert_refused("16x16x16", "run --problem case.ini --cells 8x8");
    problem = open_text("[initial]\nrho = dim + y + z\nw = 1\np = 1", 2);
    const stg_gas gas = stg_problem_at(problem, (double[3]){0.5, 0.25, 9}, 0);
    assert_true(gas.rho == 2.25 && gas.u[2] == 0);
    stg_problem_free(problem);
}

static stg_phrase digest_of(const char *options)
{
    json_t *record = stagger_json(0, "run --steps 1 --problem %s", options);
    const stg_phrase digest = stg_phrase_of(
        "%s",
        json_string_value(json_object_get(json_object_get(record, "case"), "problem_digest")));
    json_decref(record);
    return digest;
}

TEST(set_replaces_a_name_and_makes_another_problem)
{
    write_text("a.ini", "[let]\nk = 1\nK = 2\n[initial]\nrho = k + x\np = K");
    write_text("b.ini",
               "[initial]\nP = K # in another order\nrho=k+x\n[let]\nK = 4\nk = min(3, K)");
    assert_string_not_equal(digest_of("a.ini").text, digest_of("b.ini").text);
    assert_string_equal(digest_of("a.ini --set k=9 --set K=4 --set 'k = min(3,K)'").text,
                        digest_of("b.ini").text);
    assert_string_not_equal(digest_of("vortex --set strength=4").text, digest_of("vortex").text);
    assert_refused("the [let] of a.ini has k, K", "run --problem a.ini --set q=1");
    assert_refused("--set k, column 5: expected", "run --problem a.ini --set k=1+");
    assert_refused("NAME=FORMULA", "run --problem a.ini --set k");
    assert_refused("sod has none", "run --problem sod --set k=1");
    write_text("tube.ini", "[let]\nratio = 2\n[states]\nleft = 1, 0, 1\nright = 1/8, 0, "
                           "1/ratio\n[problem]\ntime = 0.2");
    assert_string_equal(digest_of("tube.ini --set ratio=10").text, digest_of("sod").text);
}

/* The exact mean of rho over the unit box, from its cell means. */
static double total_of(const char *text, const char *shape, int dimension, int side, double *worst,
                       double (*mean_of)(const double centre[3], double h))
{
    const int cells[3] = {side, side * (dimension > 1), side * (dimension > 2)};
    stg_problem *problem = NULL;
    stg_mesh *mesh = NULL;
    write_text("case.ini", text);
    assert_ok(stg_problem_open("case.ini", cells, &problem, &error));
    assert_ok(stg_mesh_generate(problem, mean_of ? "cartesian" : "perturbed", shape, cells, 1, 0.2,
                                &mesh, &error));
    double *rho = calloc((size_t)mesh->cells, 3 * sizeof *rho),
           (*u)[3] = calloc((size_t)mesh->faces, sizeof *u);
    assert_ok(stg_problem_average(problem, mesh, 0, rho, rho + mesh->cells, rho + 2 * mesh->cells,
                                  u, &error));
    long double total = 0;
    for (int k = 0; k < mesh->cells; k++) {
        total += mesh->volume[k] * rho[k];
        if (mean_of)
            *worst =
                fmax(*worst, fabs(rho[k] - mean_of(stg_mesh_cell(mesh, k).centre, 1.0 / side)));
    }
    free(rho);
    free(u);
    stg_mesh_free(mesh);
    stg_problem_free(problem);
    return (double)total;
}

static double wave_mean(const double x[3], double h)
{
    return 2 + sin(12 * x[0] + 12 * x[1]) * pow(sin(6 * h) / (6 * h), 2);
}

/* Centred differences of order 6 err by (k h)^6 / 140. The means must be 100 times as good. */
TEST(the_means_never_limit_an_order_of_six)
{
    for (int side = 16; side <= 256; side *= 4) {
        double worst = 0;
        total_of("[initial]\nrho = 2 + sin(12*x + 12*y)\np = 1", NULL, 2, side, &worst, wave_mean);
        assert_true(worst < pow(12.0 / side, 6) / 14000);
    }
}

TEST(cells_that_a_jump_cuts_are_subdivided)
{
    static const char *const shapes[][2] = {{"quad", "triangle"}, {"hexahedron", "tetrahedron"}};
    /* In 1D the jumps are placed to an ulp, and the polynomials between them are good to 1e-13. */
    assert_near(
        total_of(
            "[initial]\nrho = 1 + (0.3 < x < 0.302) + floor(x*1.7) + exp(-1e5*(x - 0.41)^2)\np = 1",
            NULL, 1, 7, NULL, NULL),
        2.002 - 1 / 1.7 + sqrt(M_PI / 1e5), 1e-12);
    for (int i = 0; i < 4; i++) {
        const int d = 2 + i / 2;
        /* A plane is placed to 1e-12 of a piece, and what lies within 1e-7 of a vertex may be
         * missed. */
        assert_near(total_of("[initial]\nrho = 1 + (x/0.9 + y/0.7 + z/0.8 < 1) + 0*dim\np = 1",
                             shapes[d - 2][i % 2], d, 5, NULL, NULL),
                    1 + (d == 2 ? 0.63 / 2 : 0.504 / 6), 1e-7);
        /* A chord of length s misses a radius r by s^2 / 8r. Here h = 1/8, and s is h/32 or h/2. */
        const double r = 0.4, s = d == 2 ? 1.0 / 256 : 1.0 / 16,
                     area = d == 2 ? 2 * M_PI * r : 4 * M_PI * r * r;
        assert_near(total_of("[initial]\nrho = 1 + ((x - 0.5)^2 + (y - 0.5)^2 + (dim > 2)*(z - "
                             "0.5)^2 < 0.16)\np = 1",
                             shapes[d - 2][i % 2], d, 8, NULL, NULL),
                    1 + area * r / d, area * s * s / (8 * r));
    }
}

TEST(initial_data_are_judged_by_self_convergence_and_may_drive_the_far_field)
{
    write_text(
        "case.ini",
        "[problem]\ntime = 0.2\n[initial]\nrho = if(x < 0.5, 1, 0.125)\np = if(x < 0.5, 1, 0.1)");
    json_t *own = stagger_json(0, "run --problem case.ini --dt 0.001"),
           *sod = stagger_json(0, "run --problem sod --dt 0.001");
    assert_true(json_equal(json_object_get(own, "digest"), json_object_get(sod, "digest")));
    assert_null(json_object_get(own, "errors"));
    json_decref(own);
    json_decref(sod);
    own = stagger_json(0, "converge --problem case.ini");
    assert_string_equal(json_string_value(json_object_get(own, "reference")), "next level");
    json_decref(own);
    /* The inflow is supersonic, so the mass gains 3 (t + t^2/2) and loses 3 t. The step is of first
     * order. */
    write_text("case.ini", "[problem]\ntime = 0.1\n[initial]\nrho = 1 + t\nu = 3\np = 1");
    own = stagger_json(0, "run --problem case.ini --dt 1e-4");
    assert_near(number_at(own, "norms.rho"), 1.015, 3 * 0.1 * 1e-4);
    json_decref(own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_forcing_is_that_of_the_literature),
        cmocka_unit_test(the_forcing_is_the_residual_of_the_conservative_equations_for_any_gas),
        cmocka_unit_test(a_faulty_flow_is_refused_with_its_place),
        cmocka_unit_test(a_long_forced_run_with_a_steep_pressure_converges),
        cmocka_unit_test(a_slip_in_an_exact_solution_is_not_blamed_on_the_scheme),
        cmocka_unit_test(a_jump_in_an_exact_solution_must_be_a_shock_or_a_contact),
        cmocka_unit_test(the_formulas_settle_the_dimension_the_box_and_the_sides),
        cmocka_unit_test(set_replaces_a_name_and_makes_another_problem),
        cmocka_unit_test(the_means_never_limit_an_order_of_six),
        cmocka_unit_test(cells_that_a_jump_cuts_are_subdivided),
        cmocka_unit_test(initial_data_are_judged_by_self_convergence_and_may_drive_the_far_field),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
