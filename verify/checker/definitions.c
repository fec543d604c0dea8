/* Each variant's face values as docs/variants.md defines them. */
#include "verify/checker/definitions.h"

static void judge_upstream(const stg_checker *checker, const stg_face_batch *faces,
                           const stg_real *by_cell, const stg_real *by_face)
{
    const stg_real *value = by_face + faces->first;
    const stg_real *uA = checker->face[FACE_UA] + faces->slot;
    const stg_real *uA_size = checker->face[FACE_UA_SIZE] + faces->slot;
    STG_GATHER(in_K, by_cell, faces->cell[0]);
    STG_GATHER(in_L, by_cell, faces->cell[1]);
    stg_balance excess;
    STG_FOR_LANES (i, faces) {
        excess.sum[i] = stg_upstream_excess(value[i], in_K[i], in_L[i], uA[i], uA_size[i]);
        excess.size[i] = fabs(value[i]);
    }
    stg_judge_faces(checker, CHECK_VARIANT_FACE_VALUES, faces, &excess);
}

static void upwind_faces(const stg_checker *checker, const stg_face_batch *faces)
{
    judge_upstream(checker, faces, checker->trace->old.rho, checker->trace->chosen.rho_face);
    judge_upstream(checker, faces, checker->trace->old.e, checker->trace->chosen.e_face);
}

static void upwind_dual_faces(const stg_checker *checker, const stg_dual_view *dual)
{
    stg_balance excess;
    STG_FOR_LANES (i, dual) {
        excess.sum[i] = 0;
        excess.size[i] = dual->speed_sigma[i] + dual->speed_tau[i];
    }
    for (int c = 0; c < checker->mesh->dimension; c++)
        STG_FOR_LANES (i, dual)
            excess.sum[i] = stg_worse(excess.sum[i],
                                      stg_upstream_excess(dual->u_dual[c][i], dual->u_sigma[c][i],
                                                          dual->u_tau[c][i], dual->F[i], 0));
    stg_judge_cells(checker, CHECK_VARIANT_DUAL_VALUES, dual->cells, &excess);
}

/* Where rounding could turn the flow nothing crosses, and any convex value will do. */
static void judge_face_rule(const stg_checker *checker, const stg_face_batch *faces,
                            stg_face_rule *rule)
{
    const stg_mesh *mesh = checker->mesh;
    stg_balance rho_excess = {0}, e_excess = {0};
    for (int i = 0; i < faces->count; i++) {
        const stg_real uA = checker->face[FACE_UA][faces->slot + i];
        const stg_real uA_size = checker->face[FACE_UA_SIZE][faces->slot + i];
        if (fabs(uA) <= STG_ROUND_OFF_LIMIT * (STG_EPSILON * uA_size + STG_SMALLEST))
            continue;
        const int32_t f = faces->first + i;
        const int up = uA > 0 ? 0 : 1;
        const stg_crossing at = {f,
                                 {mesh->face_cell[up][f], mesh->face_cell[1 - up][f]},
                                 {mesh->face_local[up][f], mesh->face_local[1 - up][f]},
                                 fabs(uA)};
        stg_expected rho, e;
        rule(checker, &at, &rho, &e);
        rho_excess.sum[i] = checker->trace->chosen.rho_face[f] - rho.value;
        rho_excess.size[i] = rho.size;
        e_excess.sum[i] = checker->trace->chosen.e_face[f] - e.value;
        e_excess.size[i] = e.size;
    }
    stg_judge_faces(checker, CHECK_VARIANT_FACE_VALUES, faces, &rho_excess);
    stg_judge_faces(checker, CHECK_VARIANT_FACE_VALUES, faces, &e_excess);
}

static void judge_dual_rule(const stg_checker *checker, const stg_dual_view *dual,
                            stg_dual_rule *rule)
{
    const int *ends = dual->cells->shape->dual[dual->k];
    const stg_real *const *u[2] = {dual->u_sigma, dual->u_tau};
    stg_balance excess = {0};
    for (int i = 0; i < dual->count; i++) {
        if (fabs(dual->F[i]) <= STG_ROUND_OFF_LIMIT * STG_SMALLEST)
            continue;
        const int up = dual->F[i] > 0 ? 0 : 1;
        const stg_dual_crossing at = {dual->cells->first + i, {ends[up], ends[1 - up]}};
        const stg_expected theta = rule(checker, &at);
        for (int c = 0; c < checker->mesh->dimension; c++) {
            const stg_real value = (1 - theta.value) * u[up][c][i] + theta.value * u[1 - up][c][i];
            excess.sum[i] = stg_worse(excess.sum[i], dual->u_dual[c][i] - value);
        }
        excess.size[i] = dual->speed_sigma[i] + dual->speed_tau[i] + theta.size;
    }
    stg_judge_cells(checker, CHECK_VARIANT_DUAL_VALUES, dual->cells, &excess);
}

static stg_expected mean(const stg_real *q, const stg_crossing *at)
{
    const stg_real sum = q[at->cell[0]] + q[at->cell[1]];
    return (stg_expected){0.5F * sum, sum};
}

static void centred_face_rule(const stg_checker *checker, const stg_crossing *at, stg_expected *rho,
                              stg_expected *e)
{
    *rho = mean(checker->trace->old.rho, at);
    *e = mean(checker->trace->old.e, at);
}

static stg_expected centred_dual_rule(const stg_checker *checker, const stg_dual_crossing *at)
{
    (void)checker;
    (void)at;
    return (stg_expected){0.5F, 0};
}

static void muscl_faces(const stg_checker *checker, const stg_face_batch *faces)
{
    judge_face_rule(checker, faces, stg_muscl_face_rule);
}

static void centred_faces(const stg_checker *checker, const stg_face_batch *faces)
{
    judge_face_rule(checker, faces, centred_face_rule);
}

static void random_faces(const stg_checker *checker, const stg_face_batch *faces)
{
    judge_face_rule(checker, faces, stg_random_face_rule);
}

static void lean_dual_faces(const stg_checker *checker, const stg_dual_view *dual)
{
    judge_dual_rule(checker, dual, stg_muscl_dual_rule);
}

static void centred_dual_faces(const stg_checker *checker, const stg_dual_view *dual)
{
    judge_dual_rule(checker, dual, centred_dual_rule);
}

static void random_dual_faces(const stg_checker *checker, const stg_dual_view *dual)
{
    judge_dual_rule(checker, dual, stg_random_dual_rule);
}

static stg_real no_speed(stg_real size, stg_real div_u)
{
    (void)size;
    (void)div_u;
    return 0;
}

static stg_real compression_speed(stg_real size, stg_real div_u)
{
    return (fabs(div_u) - div_u) / 2 * size;
}

static const struct {
    stg_kind kind;
    const char *name;
    stg_definitions is;
} manual[] = {
    {STG_VARIANT, "upwind", {.judge_faces = upwind_faces}},
    {STG_VARIANT, "muscl", {.judge_faces = muscl_faces}},
    {STG_VARIANT, "centred", {.judge_faces = centred_faces}},
    {STG_VARIANT, "random", {.judge_faces = random_faces}},
    {STG_DUAL_RULE, "upwind", {NULL, upwind_dual_faces, stg_upwind_links, .has_viscosity = true}},
    {STG_DUAL_RULE, "lean", {NULL, lean_dual_faces, .has_viscosity = true, .relief = 0.5F}},
    {STG_DUAL_RULE, "limited", {NULL, NULL, stg_limited_links, .has_viscosity = true}},
    {STG_DUAL_RULE,
     "centred",
     {NULL, centred_dual_faces, stg_centred_links, .has_viscosity = true}},
    {STG_DUAL_RULE, "random", {NULL, random_dual_faces, .has_viscosity = true}},
    {STG_STABILISER, "laplace", {.has_viscosity = true}},
    {STG_STABILISER, "hourglass", {.has_viscosity = true, .hourglass = true}},
    {STG_SHOCK_VISCOSITY, "none", {.shock_speed = no_speed}},
    {STG_SHOCK_VISCOSITY, "compression", {.shock_speed = compression_speed}},
};

static stg_definitions entry(const stg_checker_settings *settings, stg_kind kind)
{
    for (size_t i = 0; settings->defined[kind] && i < sizeof manual / sizeof *manual; i++)
        if (manual[i].kind == kind && strcmp(manual[i].name, settings->defined[kind]) == 0)
            return manual[i].is;
    return (stg_definitions){0};
}

stg_definitions stg_definitions_of(const stg_checker_settings *settings, const stg_step_trace *like)
{
    stg_definitions all = entry(settings, STG_DUAL_RULE);
    const stg_definitions stabiliser = entry(settings, STG_STABILISER);
    if (like->form != STG_FORM_EXPLICIT || (all.judge_dual_faces && !stg_is_mac(like)))
        all.judge_links = NULL;
    /* muscl takes e_sigma from the gas law. */
    if (!settings->foreign_gas)
        all.judge_faces = entry(settings, STG_VARIANT).judge_faces;
    all.shock_speed = entry(settings, STG_SHOCK_VISCOSITY).shock_speed;
    all.has_viscosity = all.has_viscosity && stabiliser.has_viscosity;
    all.hourglass = stabiliser.hourglass;
    all.halves_R =
        settings->defined[STG_SOURCE] && strcmp(settings->defined[STG_SOURCE], "on") == 0;
    return all;
}
