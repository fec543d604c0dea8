/* The checker's findings, as checks and as maps. */
#include "base/text.h"
#include "verify/checker/checker.h"
#include "verify/checker/inspection.h"

enum { EXPLICIT = PAPER | EXPLICIT_MAC, SHIPPED = EXPLICIT | PROJECTION, ANY = SHIPPED | LEDGER };

static const struct {
    unsigned families; /* that get this check */
    stg_check_group group;
    const char *name;
    const char *equation;
    const char *why_unchecked; /* where the check may find no place to look at */
} catalogue[CHECKS] = {
    [CHECK_FACE_VALUES] = {EXPLICIT, STG_HYPOTHESIS, "face-values",
                           "rho_s and e_s lie between the values of K and L",
                           "every face is a wall"},
    [CHECK_VARIANT_FACE_VALUES] = {EXPLICIT, STG_DEFINITION, "variant-face-values",
                                   "rho_s and e_s are those that the manual gives this variant",
                                   "the mesh has no internal face"},
    [CHECK_MASS_FLUX] = {SHIPPED, STG_HYPOTHESIS, "mass-flux", "F = rho_s u.A, and 0 on a wall",
                         NULL},
    [CHECK_FLUX_ANTISYMMETRY] = {ANY, STG_IDENTITY, "flux-antisymmetry",
                                 "F_K = -F_L on a face, F_s = -F_t on a dual face", NULL},
    [CHECK_MASS] = {ANY, STG_IDENTITY, "mass", "|K| (rho' - rho)/dt + sum F = 0", NULL},
    [CHECK_INTERNAL_ENERGY] = {SHIPPED, STG_IDENTITY, "internal-energy",
                               "|K| (rho' e' - rho e)/dt + sum F e_s + p sum u.A = S", NULL},
    [CHECK_GAS_LAW] = {ANY, STG_HYPOTHESIS, "gas-law", "p' is the gas law's for rho' and e'",
                       "the checker does not know this gas law"},
    [CHECK_HALF_DIAMOND] = {PAPER, STG_IDENTITY, "half-diamond",
                            "F_Ks + sum F_se = (sum F_Kt)/zeta", NULL},
    [CHECK_DUAL_FLUXES] = {SHIPPED, STG_DEFINITION, "dual-fluxes",
                           "F_se are the smallest fluxes that balance the half diamonds", NULL},
    [CHECK_DUAL_MASS] = {SHIPPED, STG_IDENTITY, "dual-mass", "(m' - m)/dt + sum F_se = 0", NULL},
    [CHECK_DUAL_VALUES] = {SHIPPED, STG_HYPOTHESIS, "dual-values",
                           "u_e lies between u_s and u_t, and nu >= 0", NULL},
    [CHECK_VARIANT_DUAL_VALUES] = {EXPLICIT, STG_DEFINITION, "variant-dual-values",
                                   "u_e is the one that the manual gives this variant", NULL},
    [CHECK_SOUND_SPEED] = {SHIPPED, STG_DEFINITION, "sound-speed", "c is the gas law's", NULL},
    [CHECK_SHOCK_VISCOSITY] = {SHIPPED, STG_DEFINITION, "shock-viscosity",
                               "s is the speed that the manual gives this viscosity", NULL},
    [CHECK_VISCOSITY] = {SHIPPED, STG_DEFINITION, "viscosity",
                         "nu = rho (alpha c + s) |eps|, less the dual values' relief", NULL},
    [CHECK_PREDICTION] =
        {PROJECTION, STG_IDENTITY, "prediction",
         "(m u~ - m- u)/dt + sum (F (u~_s + u~_t)/2 + D b + nu b_bar) + sqrt(m/m-) g = 0",
         "every face is in the far field"},
    [CHECK_MOMENTUM] = {ANY, STG_IDENTITY, "momentum",
                        "(m' u' - m u)/dt + sum (F u_e + nu (u_s - u_t)) + (p_L' - p_K') A = 0",
                        "every face is in the far field"},
    [CHECK_BOUNDARY] = {ANY, STG_HYPOTHESIS, "boundary",
                        "u'.A = 0 on a wall; u' = u and R = 0 in the far field",
                        "the mesh has no boundary"},
    [CHECK_DUALITY] = {SHIPPED, STG_IDENTITY, "duality",
                       "sum p_K sum u.A + sum (p_L - p_K) u.A = the far field's sum p_K u.A", NULL},
    [CHECK_KINETIC_ENERGY] = {SHIPPED, STG_IDENTITY, "kinetic-energy",
                              "(k' - k)/dt + sum psi + (p_L' - p_K') A.u' = -R",
                              "every face is in the far field"},
    [CHECK_REMAINDER_SIGN] = {SHIPPED, STG_POSITIVITY, "remainder-sign", "R >= 0",
                              "every face is in the far field"},
    [CHECK_SOURCE] = {SHIPPED, STG_HYPOTHESIS, "source",
                      "S' = sum w R, where a face's two w are not negative and sum to 1", NULL},
    [CHECK_SOURCE_SHARES] = {SHIPPED, STG_DEFINITION, "source-shares",
                             "w = 1/2 on every internal face", NULL},
    [CHECK_PRIMAL_CONVECTION] = {PAPER, STG_IDENTITY, "primal-convection",
                                 "sum w C z = |K| ((rho z)' - rho z)/dt + sum G(z)", NULL},
    [CHECK_PRIMAL_MOMENTUM] = {PAPER, STG_IDENTITY, "primal-momentum",
                               "|K| ((rho u)' - rho u)/dt + sum G + sum (p_L' - p_K') A/2 = 0",
                               "every cell touches the boundary"},
    [CHECK_TOTAL_ENERGY] =
        {ANY, STG_IDENTITY, "total-energy",
         "(|K| ((rho e)'' - (rho e)') + sum w (k' - k))/dt + sum (F' e_s' + G + (p_K' + p_L') "
         "u'.A/2) = 0",
         "it needs two steps with no forcing between, and a cell away from the far field"},
    [CHECK_HELD_ENERGY] = {LEDGER, STG_HYPOTHESIS, "held-energy",
                           "what is held outside the fields is no more than one step moves", NULL},
    [CHECK_CONSISTENCY] = {LEDGER, STG_HYPOTHESIS, "consistent-fluxes",
                           "each flux is Euler's, to within what the state varies nearby",
                           "the flow is nowhere smooth enough to tell"},
};

/* Where a balance reads otherwise than in the paper. */
static const struct {
    unsigned families;
    stg_check_id id;
    const char *equation;
} other_forms[] = {
    {PROJECTION, CHECK_MASS_FLUX, "F' = rho'_s u'.A, upwind, and 0 on a wall"},
    {PROJECTION, CHECK_INTERNAL_ENERGY,
     "|K| (rho' e' - rho e)/dt + sum (rho e)'_s u'.A + p' sum u'.A = S'"},
    {PROJECTION, CHECK_DUAL_MASS, "(m - m-)/dt + sum F_se = 0"},
    {PROJECTION, CHECK_DUAL_VALUES, "nu >= 0"},
    {PROJECTION | LEDGER, CHECK_MOMENTUM,
     "(m' u' - m u)/dt + sum of the momentum fluxes + (p_L - p_K) A = 0"},
    {LEDGER, CHECK_FLUX_ANTISYMMETRY, "what leaves one dual cell enters the next"},
    {ANY & ~PAPER, CHECK_TOTAL_ENERGY, "(E' - E)/dt + sum of the energy fluxes = 0"},
    {EXPLICIT_MAC | PROJECTION, CHECK_DUAL_FLUXES, "F_se are those of the layout"},
};

/* Where the code of each definition is, given the name of the choice. */
static const struct {
    const char *subject;
    stg_kind kind;
    const char *folder, *function;
} code_locations[CHECKS] = {
    [CHECK_VARIANT_FACE_VALUES] = {"face values", STG_VARIANT, "face_values", NULL},
    [CHECK_DUAL_FLUXES] = {"dual fluxes", STG_LAYOUT, "layouts", "dual_flux"},
    [CHECK_VARIANT_DUAL_VALUES] = {"dual face values", STG_DUAL_RULE, "dual_values", NULL},
    [CHECK_SOUND_SPEED] = {"speed of sound", STG_GAS_LAW, "gas", "sound_speed"},
    [CHECK_SHOCK_VISCOSITY] = {"shock viscosity", STG_SHOCK_VISCOSITY, "viscosity", "speed"},
    [CHECK_VISCOSITY] = {"viscosity", STG_STABILISER, "viscosity", NULL},
    [CHECK_SOURCE_SHARES] = {"shares of R", STG_TIME_SCHEME, "time", "source"},
};

/* A choice's file and, unless its kind fixes one, its function are named after it. */
static void add_code_location(const stg_checker *checker, int id, stg_check *check)
{
    stg_phrase name = stg_phrase_of("%s", checker->settings.defined[code_locations[id].kind]);
    for (char *dash = strchr(name.text, '-'); dash; dash = strchr(dash, '-'))
        *dash = '_';
    check->code.subject = code_locations[id].subject;
    check->code.file = stg_phrase_of("scheme/%s/%s.c", code_locations[id].folder, name.text);
    check->code.function =
        stg_phrase_of("%s", code_locations[id].function        ? code_locations[id].function
                            : strcmp(name.text, "random") == 0 ? "random_value"
                                                               : name.text);
}

static const char *equation_of(const stg_checker *checker, int id)
{
    for (size_t i = 0; i < sizeof other_forms / sizeof *other_forms; i++)
        if ((int)other_forms[i].id == id && (other_forms[i].families & checker->family))
            return other_forms[i].equation;
    return catalogue[id].equation;
}

static bool applies(const stg_checker *checker, int id)
{
    return (catalogue[id].families & checker->family) &&
           (!code_locations[id].subject || checker->settings.defined[STG_VARIANT]);
}

static bool lacks_definition(const stg_checker *checker, int id)
{
    const stg_definitions *defined = &checker->defined;
    return (id == CHECK_VARIANT_FACE_VALUES && !defined->judge_faces) ||
           (id == CHECK_VARIANT_DUAL_VALUES && !defined->judge_dual_faces &&
            !defined->judge_links) ||
           (id == CHECK_SOUND_SPEED && checker->settings.foreign_gas) ||
           (id == CHECK_SHOCK_VISCOSITY && !defined->shock_speed) ||
           (id == CHECK_SOURCE_SHARES && !defined->halves_R) ||
           (id == CHECK_VISCOSITY && !defined->has_viscosity);
}

static void explain(const stg_checker *checker, int id, stg_check *check)
{
    const stg_tally *tally = &checker->total.tally[id];
    const stg_place first = checker->first_failure[id];
    if (tally->checked > 0)
        check->worst = stg_locate(checker->mesh, tally->place);
    if (tally->checked == 0 && lacks_definition(checker, id)) {
        stg_check_skip(check, "the checker holds no definition of this choice");
    } else if (tally->checked == 0 && catalogue[id].why_unchecked) {
        stg_check_skip(check, catalogue[id].why_unchecked);
    } else if (tally->checked == 0) {
        check->status = STG_CHECK_FAILED;
        stg_check_detail(check, "no step was checked");
    } else if (first.step > 0) {
        check->first_failure = stg_locate(checker->mesh, first);
        if (code_locations[id].subject)
            add_code_location(checker, id, check);
        stg_check_detail(check, "%s breaks first at %s; worst at %s", equation_of(checker, id),
                         stg_location_text(&check->first_failure).text,
                         stg_location_text(&check->worst).text);
    } else if (tally->worst > 0) {
        stg_check_detail(check, "%s", stg_location_text(&check->worst).text);
    }
}

void stg_checker_report(const stg_checker *checker, stg_checks *checks)
{
    for (int id = 0; id < CHECKS; id++) {
        const stg_tally *tally = &checker->total.tally[id];
        if (!applies(checker, id))
            continue;
        stg_check *check = stg_check_residual(checks, catalogue[id].name, tally->worst);
        check->group = catalogue[id].group;
        check->equation = equation_of(checker, id);
        check->checked = tally->checked;
        explain(checker, id, check);
    }
}

bool stg_checker_found_negative_R(const stg_checker *checker)
{
    return checker->first_failure[CHECK_REMAINDER_SIGN].step > 0;
}

stg_margins stg_checker_margins(const stg_checker *checker)
{
    if (!(checker->family & EXPLICIT))
        return (stg_margins){false, NAN, NAN};
    return (stg_margins){true, 1 - (double)checker->total.remainder_load,
                         1 - (double)checker->total.outflow_load};
}

const char *stg_checker_map(const stg_checker *checker, int index, double *by_cell)
{
    int id = 0;
    while (id < CHECKS && (!(catalogue[id].families & checker->family) || index-- > 0))
        id++;
    if (id == CHECKS || !checker->settings.residual_maps)
        return NULL;
    const stg_mesh *mesh = checker->mesh;
    const stg_tally *tally = &checker->total.tally[id];
    for (int32_t k = 0; k < mesh->cells; k++) {
        float worst = tally->map[0][k];
        for (int j = 0; j < stg_cell_shape(mesh, k)->faces; j++)
            worst = fmaxf(worst, tally->map[1][stg_face_of(mesh, k, j)]);
        by_cell[k] = id == CHECK_DUALITY ? tally->worst : (double)worst;
    }
    return catalogue[id].name;
}
