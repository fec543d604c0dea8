/* The checker's findings, as checks and as maps. */
#include "verify/check.h"
#include "verify/checker/inspection.h"

static const struct {
    const char *name, *group, *equation;
    const char *why_unchecked; /* where the check may find no place to look at */
} catalogue[CHECKS] = {
    [CHECK_FACE_VALUES] = {"face-values", "hypothesis",
                           "rho_s and e_s lie between the values of K and L",
                           "every face is a wall"},
    [CHECK_VARIANT_FACE_VALUES] = {"variant-face-values", "definition",
                                   "rho_s and e_s are those that the manual gives this variant",
                                   "the mesh has no internal face"},
    [CHECK_MASS_FLUX] = {"mass-flux", "hypothesis", "F = rho_s u.A, and 0 on a wall", NULL},
    [CHECK_FLUX_ANTISYMMETRY] = {"flux-antisymmetry", "identity",
                                 "F_K = -F_L on a face, F_s = -F_t on a dual face", NULL},
    [CHECK_MASS] = {"mass", "identity", "|K| (rho' - rho)/dt + sum F = 0", NULL},
    [CHECK_INTERNAL_ENERGY] = {"internal-energy", "identity",
                               "|K| (rho' e' - rho e)/dt + sum F e_s + p sum u.A = S", NULL},
    [CHECK_GAS_LAW] = {"gas-law", "hypothesis", "p' = (gamma - 1) rho' e'", NULL},
    [CHECK_HALF_DIAMOND] = {"half-diamond", "identity", "F_Ks + sum F_se = (sum F_Kt)/zeta", NULL},
    [CHECK_DUAL_FLUXES] = {"dual-fluxes", "definition",
                           "F_se are the smallest fluxes that balance the half diamonds", NULL},
    [CHECK_DUAL_MASS] = {"dual-mass", "identity", "(m' - m)/dt + sum F_se = 0", NULL},
    [CHECK_DUAL_VALUES] = {"dual-values", "hypothesis", "u_e lies between u_s and u_t, and nu >= 0",
                           NULL},
    [CHECK_VARIANT_DUAL_VALUES] = {"variant-dual-values", "definition",
                                   "u_e is the one that the manual gives this variant", NULL},
    [CHECK_VISCOSITY] = {"viscosity", "definition",
                         "nu = alpha rho c |K|^((d-1)/d)/(dual faces), less the variant's relief",
                         NULL},
    [CHECK_MOMENTUM] = {"momentum", "identity",
                        "(m' u' - m u)/dt + sum (F u_e + nu (u_s - u_t)) + (p_L' - p_K') A = 0",
                        "every face is in the far field"},
    [CHECK_BOUNDARY] = {"boundary", "hypothesis",
                        "u'.A = 0 on a wall; u' = u and R = 0 in the far field",
                        "the mesh has no boundary"},
    [CHECK_DUALITY] = {"duality", "identity",
                       "sum p_K sum u.A + sum (p_L - p_K) u.A = the far field's sum p_K u.A", NULL},
    [CHECK_KINETIC_ENERGY] = {"kinetic-energy", "identity",
                              "(k' - k)/dt + sum psi + (p_L' - p_K') A.u' = -R",
                              "every face is in the far field"},
    [CHECK_REMAINDER_SIGN] = {"remainder-sign", "positivity", "R >= 0",
                              "every face is in the far field"},
    [CHECK_SOURCE] = {"source", "hypothesis", "S' = sum w R", NULL},
    [CHECK_PRIMAL_CONVECTION] = {"primal-convection", "identity",
                                 "sum w C z = |K| ((rho z)' - rho z)/dt + sum G(z)", NULL},
    [CHECK_PRIMAL_MOMENTUM] = {"primal-momentum", "identity",
                               "|K| ((rho u)' - rho u)/dt + sum G + sum (p_L' - p_K') A/2 = 0",
                               "every cell touches the boundary"},
    [CHECK_TOTAL_ENERGY] =
        {"total-energy", "identity",
         "(|K| ((rho e)'' - (rho e)') + sum w (k' - k))/dt + sum (F' e_s' + G + (p_K' + p_L') "
         "u'.A/2) = 0",
         "it needs two steps with no forcing between, and a cell away from the far field"},
};

static bool is_definition(int id)
{
    return strcmp(catalogue[id].group, "definition") == 0;
}

static void explain(const stg_checker *checker, int id, json_t *check)
{
    const stg_tally *tally = &checker->total.tally[id];
    const stg_place first = checker->first_failure[id];
    if (tally->checked == 0 && is_definition(id) && !checker->definition) {
        stg_check_skip(check, "the checker holds no definition of this variant");
    } else if (tally->checked == 0 && catalogue[id].why_unchecked) {
        stg_check_skip(check, catalogue[id].why_unchecked);
    } else if (tally->checked == 0) {
        json_object_set_new(check, "status", json_string("fail"));
        stg_check_detail(check, "no step was checked");
    } else if (first.step > 0) {
        json_t *where = json_object();
        stg_place_record(where, checker->mesh, first);
        json_object_set_new(check, "first", where);
        stg_check_detail(check, "%s breaks first at %s; worst at %s", catalogue[id].equation,
                         stg_place_describe(checker->mesh, first).text,
                         stg_place_describe(checker->mesh, tally->place).text);
    } else if (tally->worst > 0) {
        stg_check_detail(check, "%s", stg_place_describe(checker->mesh, tally->place).text);
    }
    if (tally->checked > 0)
        stg_place_record(check, checker->mesh, tally->place);
}

void stg_checker_report(const stg_checker *checker, json_t *checks)
{
    for (int id = 0; id < CHECKS; id++) {
        const stg_tally *tally = &checker->total.tally[id];
        if (is_definition(id) && !checker->settings.variant)
            continue;
        json_t *check =
            stg_check_at_most(checks, catalogue[id].name, tally->worst, STG_ROUND_OFF_LIMIT);
        json_object_set_new(check, "group", json_string(catalogue[id].group));
        json_object_set_new(check, "equation", json_string(catalogue[id].equation));
        json_object_set_new(check, "checked", json_integer(tally->checked));
        explain(checker, id, check);
    }
}

json_t *stg_checker_margins(const stg_checker *checker)
{
    return json_pack("{so so}", "remainder",
                     stg_json_real(1 - (double)checker->total.remainder_load), "positivity",
                     stg_json_real(1 - (double)checker->total.outflow_load));
}

const char *stg_checker_map(const stg_checker *checker, int index, double *by_cell)
{
    if (index >= CHECKS || !checker->settings.residual_maps)
        return NULL;
    const stg_mesh *mesh = checker->mesh;
    const stg_tally *tally = &checker->total.tally[index];
    for (int32_t k = 0; k < mesh->cells; k++) {
        float worst = tally->map[0][k];
        for (int j = 0; j < stg_cell_shape(mesh, k)->faces; j++)
            worst = fmaxf(worst, tally->map[1][mesh->cell_face[j * mesh->cells + k]]);
        by_cell[k] = index == CHECK_DUALITY ? tally->worst : (double)worst;
    }
    return catalogue[index].name;
}
