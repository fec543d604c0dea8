/* Which tests run on which samples, and the record of what they found. */
#include "verify/conformance/conformance.h"

#include <string.h>

#include "base/precision.h"

/*
 * Moving a mesh of n cells a side changes their sizes by n epsilons, and so a state by up to 1e-12.
 * A fault of one part in a million in one term still moves it by far more than this.
 */
#define ROUNDING 1e-10

static const struct {
    const char *name;
    double limit;
    const char *failure, *unmet; /* what a failure means, and why the check may not apply */
} properties[STG_PROPERTIES] = {
    [STG_REST] = {"rest", .limit = ROUNDING, "a gas at rest under a uniform pressure changes"},
    [STG_UNIFORM_FLOW] = {"uniform-flow", .limit = ROUNDING, "a uniform flow changes"},
    [STG_MIRROR] = {"mirror", .limit = ROUNDING,
                    "a mirror image does not give the mirrored result"},
    [STG_SWAPPED_AXES] = {"swapped-axes", .limit = ROUNDING, "two axes are not treated alike"},
    [STG_ROTATION] = {"rotation", .limit = ROUNDING,
                      "a rotated gas does not give the rotated result",
                      "the layout takes only boxes along the axes"},
    [STG_TRANSLATION] = {"translation", .limit = ROUNDING,
                         "the result depends on where the origin is"},
    [STG_UNITS] =
        {"units", .limit = ROUNDING,
         "the result depends on the units: look for a threshold, or a sum of unlike terms"},
    [STG_CELL_ORDER] = {"cell-order", .limit = ROUNDING,
                        "the result depends on the numbers of the cells, or of a cell's faces"},
    [STG_BATCHES] = {"batches", .limit = ROUNDING,
                     "the result depends on which batch a cell is in: look for a lane's number "
                     "used as that of a cell or a face"},
    [STG_THREADS] = {"threads", .limit = 0,
                     "threads change the result: look for storage that they share"},
    [STG_RESTART] = {"restart", .limit = 0,
                     "a restart gives other bits: look for a read of solver->new or of scratch "
                     "storage before the step has written it"},
    [STG_STATIC_STORAGE] = {"static-storage", .limit = 0,
                            "a step wrote this many bytes of static variables, which threads share",
                            "this build writes to static variables of its own"},
    /* The error of the central difference, with a hundredfold to spare. */
    [STG_THERMODYNAMICS] = {"thermodynamics", .limit = 1e-8, "the gas law is at odds with itself"},
    [STG_IDEAL_LIMIT] = {"ideal-limit", .limit = ROUNDING,
                         "with p_inf and the covolume at 0, p is not (gamma - 1) rho e",
                         "not declared"},
    [STG_GAMMA] = {"gamma", .limit = STG_WEAK_LIMIT,
                   "weak sound depends on gamma other than through rho and c: look for a fixed 1.4 "
                   "or 0.4"},
    [STG_CONTACT] = {"contact", .limit = ROUNDING, "u or p changes across a contact",
                     "not declared, or not for this gas"},
    [STG_BOUNDED] = {"bounded", .limit = ROUNDING,
                     "a density that is carried along gains an extremum",
                     "not declared, or not for this time scheme"},
    [STG_COMPRESSION_ONLY] = {"compression-only", .limit = 0,
                              "the shock viscosity acts where the gas expands",
                              "not declared, or not for this time scheme"},
    [STG_SPARES_LINEAR] = {"spares-linear", .limit = ROUNDING,
                           "the stabiliser acts on a linear velocity",
                           "not declared, or not for these choices"},
    [STG_FACE_ORDER] = {"face-order", .limit = STG_WEAK_LIMIT,
                        "the face values fall short of their order",
                        "no order above 1 is declared"},
    [STG_DUAL_ORDER] = {"dual-order", .limit = STG_WEAK_LIMIT,
                        "dual face values of order 2 miss a linear expansion",
                        "no order above 1 is declared"},
    /* Orders are whole numbers, and the next term of the error shifts one by about 0.02 here. */
    [STG_TIME_ORDER] = {"time-order", .limit = 0.25,
                        "the order in time falls this short of the declared one",
                        "no order is declared"},
};

enum { WALLS = 1 << STG_WALL, FAR = 1 << STG_FAR_FIELD, PERIODIC = 1 << STG_PERIODIC, IN_TURN = 0 };

/* Static storage comes first, as a variable may be written only once. */
static const struct {
    stg_suite_test *run;
    int boundaries;
    stg_sample_request request;
} tests[] = {
    {stg_test_statics, .boundaries = IN_TURN},
    {stg_test_gas_law, .boundaries = WALLS},
    {stg_test_steady, .boundaries = WALLS | FAR | PERIODIC},
    {stg_test_frames, .boundaries = WALLS | FAR | PERIODIC},
    {stg_test_viscosity, .boundaries = FAR},
    {stg_test_gamma, .boundaries = PERIODIC},
    {stg_test_batches, .boundaries = IN_TURN, {.size = STG_MANY_BATCHES}},
    {stg_test_harsh, .boundaries = PERIODIC, {.size = STG_MANY_BATCHES}},
    {stg_test_linear, .boundaries = FAR, {.size = STG_MANY_BATCHES, .grid = STG_EVEN}},
    {stg_test_time_order, .boundaries = PERIODIC},
    {stg_test_restart, .boundaries = IN_TURN},
};

static void run_test(stg_suite *suite, size_t test)
{
    static const double gammas[] = {1.4, 5.0 / 3, 1.1, 3};
    const bool boxes_only = suite->promises->boxes_only;
    for (int i = 0; i < 3 * STG_SAMPLE_SHAPES && suite->status == STG_OK; i++) {
        stg_sample_request request = tests[test].request;
        const int shape = request.shape = i / 3;
        const int wanted = tests[test].boundaries ? tests[test].boundaries : 1 << shape % 3;
        if (!(wanted & 1 << i % 3) || (boxes_only && shape != STG_QUAD && shape != STG_HEXAHEDRON))
            continue;
        request.boundary = (stg_boundary)(i % 3);
        /* A direct solve on many batches is dear, and above all in 3D. */
        if (suite->promises->implicit && (tests[test].run != stg_test_batches || shape > STG_QUAD))
            request.size = STG_SMALL;
        request.dual_cells = boxes_only ? STG_MAC_CELLS : STG_DIAMONDS;
        if (boxes_only && request.grid == STG_PERTURBED)
            request.grid = STG_UNEVEN_BOXES;
        request.law = suite->promises->law;
        request.gas = suite->promises->gas;
        request.gas.gamma = gammas[(shape + i % 3 + 2) % 4];
        request.seed = suite->spec->mesh.seed + 100 * (uint32_t)test + (uint32_t)i;
        stg_sample sample;
        if (stg_suite_goes_on(suite, stg_sample_create(&request, &sample, suite->error)))
            tests[test].run(suite, &sample);
        stg_sample_free(&sample);
    }
}

static void add_property(const stg_suite *suite, stg_property property, stg_checks *checks)
{
    const stg_worst *found = &suite->found[property];
    const char *name = properties[property].name, *unmet = properties[property].unmet;
    stg_check *check = stg_check_at_most(checks, name, found->value, properties[property].limit);
    check->group = STG_CONFORMANCE;
    check->checked = found->samples;
    if (stg_check_failed(check))
        stg_check_detail(check, "%s (%s)", properties[property].failure, found->place.text);
    if (found->samples == 0)
        stg_check_skip(check, unmet ? unmet : "no run reached its end");
    else if (stg_promises_waive(suite->promises, name))
        stg_check_skip(check, "waived by the variant");
}

stg_status stg_conformance_run(const stg_case *spec, const stg_promises *promises,
                               const stg_race_probes *probes, stg_checks *checks,
                               stg_checks *departures, stg_error *error)
{
    if (strcmp(stg_precision_name, "double") != 0)
        return STG_REFUSE(error, "the conformance suite runs in double precision only");
    stg_suite suite = {spec, promises, probes, .error = error};
    for (size_t test = 0; test < sizeof tests / sizeof *tests; test++)
        run_test(&suite, test);

    STG_EACH_CHECK (check, &suite.identities)
        if (check->group != STG_DEFINITION || stg_check_failed(check))
            stg_checks_add(check->group == STG_DEFINITION ? departures : checks, check);
    checks->exhausted |= suite.identities.exhausted;
    for (int property = 0; property < STG_PROPERTIES; property++)
        add_property(&suite, (stg_property)property, checks);
    stg_checks_free(&suite.identities);
    return suite.status;
}
