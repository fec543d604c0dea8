/* Claims about meshes alone: their regularity, and the discrete gradient that it bounds. */
#include <stdlib.h>
#include <string.h>

#include "meshes/families/grid.h"
#include "verify/claims/experiments.h"
#include "verify/claims/pairing.h"

static const stg_claim_levels boxes[STG_SHAPES] = {
    {STG_SEGMENT, 5, 1, 64, 0},    {STG_TRIANGLE, 5, 1, 8, 0},   {STG_QUAD, 5, 1, 8, 0},
    {STG_TETRAHEDRON, 4, 1, 4, 0}, {STG_HEXAHEDRON, 4, 1, 4, 0},
};

static const stg_claim_quantity theta1 = {"theta1", "Ratio of neighbouring volumes", "θ₁",
                                          .expected = STG_IS_BOUNDED};
static const stg_claim_quantity theta2 = {"theta2", "Flatness of cells", "θ₂",
                                          .expected = STG_IS_BOUNDED};

/* A square grid whose odd lines have slid to within h^2 of the even ones. */
static stg_status sliver_mesh(int32_t side, stg_mesh **mesh, stg_error *error)
{
    const stg_grid grid = {.shape = STG_QUAD, .cubes = {side, side, 1}};
    stg_raw_mesh raw;
    const stg_status status = stg_grid_raw_mesh(&grid, &(stg_box){.high = {1, 1}}, &raw, error);
    if (status != STG_OK) {
        stg_raw_mesh_free(&raw);
        return status;
    }
    for (int32_t vertex = 0; vertex < raw.vertices; vertex++) {
        double *x = &raw.x[(ptrdiff_t)2 * vertex];
        if (lround(*x * side) % 2 == 1)
            *x -= (1 - 1.0 / side) / side;
    }
    return stg_mesh_build(&raw, mesh, error);
}

/* Raises theta to that of one mesh, of slivers if it has no name. Returns its number of cells. */
static int32_t raise_to_mesh(stg_trial *trial, const stg_mesh_request *request, double theta[2])
{
    stg_mesh *mesh = NULL;
    if (!stg_trial_keep(trial, request->name ? stg_mesh_create(request, NULL, &mesh, trial->error)
                                             : sliver_mesh(request->cells[0], &mesh, trial->error)))
        return 0;
    const stg_regularity found = stg_mesh_regularity(mesh);
    const int32_t cells = mesh->cells;
    theta[0] = stg_larger(found.theta1, theta[0]);
    theta[1] = stg_larger(found.theta2, theta[1]);
    stg_mesh_free(mesh);
    return cells;
}

/*
 * The worst of n random cells scatters, and creeps up to its bound with n. So where each level is
 * drawn afresh, small meshes are pooled until they have enough cells, and several pools averaged.
 */
static void measure_regularity(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    const char *family = notes->context;
    double *theta = notes->value;
    const bool afresh = family && strcmp(family, "perturbed") == 0;
    /* Tetrahedra come closest to flat, and most rarely. */
    const int32_t pool_cells = strcmp(spec->mesh.shape, "tetrahedron") == 0 ? 64000 : 16000;
    const int pools = afresh ? 6 : 1, enough = afresh ? pool_cells : 1;
    spec->mesh.name = family;
    theta[0] = theta[1] = 0;
    for (int pool = 0; pool < pools; pool++) {
        double worst[2] = {0};
        for (int32_t cells = 0; cells < enough && trial->status == STG_OK; spec->mesh.seed++)
            cells += raise_to_mesh(trial, &spec->mesh, worst);
        theta[0] += worst[0] / pools;
        theta[1] += worst[1] / pools;
    }
}

static void judge_regularity(stg_trial *trial, const char *family, const stg_claim_levels *levels)
{
    const stg_phrase label = stg_phrase_of("%s ", family ? family : "sliver");
    stg_refine(trial, NULL, levels,
               &(stg_experiment){{&theta1, &theta2}, NULL, measure_regularity, family, label.text});
}

static void every_family(stg_trial *trial)
{
    for (const stg_family *const *family = stg_families; *family; family++)
        for (int shape = 0; shape < STG_SHAPES; shape++)
            judge_regularity(trial, (*family)->name, &boxes[shape]);
}

static void slivers(stg_trial *trial)
{
    judge_regularity(trial, NULL, &boxes[STG_QUAD]);
}

const stg_claim stg_claim_regularity = {
    .name = "regularity",
    .source = "§7",
    .statement = "θ₁ and θ₂ stay bounded in each mesh family as h → 0.",
    .experiment = {"Every family and shape in the unit box.", every_family},
    .control = {"Every other column of cells is squeezed to a width of h².", slivers},
};

static const stg_claim_quantity largest = {"bound", "The discrete gradient's size",
                                           "max |∇ₕφ| / max |∇φ|", .expected = STG_IS_BOUNDED};
static const stg_claim_quantity weak = {"weak", "Its error against smooth fields", "relative error",
                                        STG_VANISHES, .order = 1};
static const stg_claim_quantity strong = {"strong", "Its error in L¹", "relative error",
                                          .expected = STG_PERSISTS};

typedef enum { AS_DEFINED, ON_FLAT_CELLS, TWO_POINT } gradient_kind;

/* Sums over dual cells, for one test function phi. */
typedef struct {
    double largest, largest_exact, paired, error, size;
} gradient_sums;

/* The smooth field that the gradient is paired with. */
static double psi(const double x[3], int c)
{
    return (c + 1) * exp(x[0] + x[1] + x[2]);
}

/* |sigma| times the distance between the centres of its cells. */
static double two_point_volume(const stg_mesh *mesh, int32_t face)
{
    double K[3], L[3];
    stg_cell_centre(mesh, mesh->face_cell[0][face], K);
    stg_cell_centre(mesh, mesh->face_cell[1][face], L);
    return stg_face_measure(mesh, face) * hypot(hypot(K[0] - L[0], K[1] - L[1]), K[2] - L[2]);
}

/* grad_h phi = |sigma| / |D_sigma| (phi_L - phi_K) n_{K,sigma}, and 0 on the boundary. */
static gradient_sums sum_gradient(const stg_mesh *mesh, gradient_kind kind, int test,
                                  const double *phi)
{
    gradient_sums sums = {0};
    for (int32_t f = 0; f < mesh->internal_faces; f++) {
        double x[3], exact[3], size = 0, exact_size = 0, error = 0;
        stg_face_centre(mesh, f, x);
        stg_test_function(test, mesh->dimension, x, exact);
        const double volume = stg_dual_volume(mesh, f);
        const double divisor = kind == TWO_POINT ? two_point_volume(mesh, f) : volume;
        const double jump = phi[mesh->face_cell[1][f]] - phi[mesh->face_cell[0][f]];
        for (int c = 0; c < mesh->dimension; c++) {
            const double discrete = jump * mesh->area[c][f] / divisor;
            sums.paired += volume * discrete * psi(x, c);
            size += discrete * discrete;
            exact_size += exact[c] * exact[c];
            error += (discrete - exact[c]) * (discrete - exact[c]);
        }
        sums.largest = stg_larger(sqrt(size), sums.largest);
        sums.largest_exact = stg_larger(sqrt(exact_size), sums.largest_exact);
        sums.error += volume * sqrt(error);
        sums.size += volume * sqrt(exact_size);
    }
    return sums;
}

static void measure_gradient(stg_trial *trial, stg_case *spec, stg_notes *notes)
{
    const gradient_kind kind = *(const gradient_kind *)notes->context;
    double *values = notes->value;
    if (kind == ON_FLAT_CELLS)
        spec->mesh.cells[1] = spec->mesh.cells[0] * spec->mesh.cells[0];
    stg_mesh *mesh = NULL;
    if (!stg_trial_keep(trial, stg_mesh_create(&spec->mesh, NULL, &mesh, trial->error)))
        return;
    double *phi = calloc((size_t)mesh->cells, sizeof *phi);
    if (stg_trial_keep(trial, STG_ALLOCATED(phi, trial->error))) {
        double paired[STG_TESTS], exact[STG_TESTS];
        values[0] = values[2] = 0;
        for (int test = 0; test < STG_TESTS; test++) {
            /* The lemma admits any point of K. A vertex is the least favourable. */
            for (int32_t k = 0; k < mesh->cells; k++) {
                double x[3], unused[3];
                if (kind == TWO_POINT)
                    stg_cell_centre(mesh, k, x);
                else
                    stg_vertex_position(mesh, stg_cell_vertices(mesh, k)[0], x);
                phi[k] = stg_test_function(test, mesh->dimension, x, unused);
            }
            const gradient_sums sums = sum_gradient(mesh, kind, test, phi);
            values[0] += sums.largest / sums.largest_exact / STG_TESTS;
            values[2] += sums.error / sums.size / STG_TESTS;
            paired[test] = sums.paired;
            exact[test] = stg_test_gradient_integral(test, mesh->dimension, psi);
        }
        values[1] = stg_test_distance(paired, exact);
    }
    free(phi);
    stg_mesh_free(mesh);
}

static void regular_gradients(stg_trial *trial)
{
    /* Fine enough from the start to resolve the test functions. */
    static const stg_claim_levels studies[STG_SHAPES] = {
        {STG_SEGMENT, 7, 1, 32, 0},     {STG_TRIANGLE, 7, 2, 16, 0},   {STG_QUAD, 9, 2, 16, 0},
        {STG_TETRAHEDRON, 7, 4, 14, 0}, {STG_HEXAHEDRON, 7, 4, 16, 0},
    };
    stg_experiment experiment = {
        {&largest, &weak}, .measure = measure_gradient, .context = &(gradient_kind){AS_DEFINED}};
    for (int shape = 0; shape < STG_SHAPES; shape++) {
        /* In 1D the gradient is consistent if phi is read at the centres. */
        experiment.of[2] = shape == STG_SEGMENT ? NULL : &strong;
        stg_refine(trial, NULL, &studies[shape], &experiment);
    }
}

static void other_gradients(stg_trial *trial)
{
    static const gradient_kind flat = ON_FLAT_CELLS, two_point = TWO_POINT;
    stg_refine(trial, NULL, &(stg_claim_levels){STG_QUAD, 4, 1, 6, 0},
               &(stg_experiment){{&largest}, NULL, measure_gradient, &flat, "flat, "});
    stg_refine(trial, NULL, &boxes[STG_QUAD],
               &(stg_experiment){{[1] = &weak}, NULL, measure_gradient, &two_point, "two-point, "});
    stg_refine(
        trial, NULL, &boxes[STG_SEGMENT],
        &(stg_experiment){{[2] = &strong}, NULL, measure_gradient, &two_point, "two-point, "});
}

const stg_claim stg_claim_weak_gradient = {
    .name = "weak-gradient",
    .source = "Lemma 7.2",
    .statement = "The discrete gradient is bounded and converges weakly, though not strongly.",
    .experiment = {"Six test functions, read at a vertex of each cell of a random mesh.",
                   regular_gradients},
    .control = {"Cells of h × h², on which θ₂ is unbounded. Then the usual two-point gradient "
                "between centres: its weak limit is wrong in 2D, and in 1D it converges strongly.",
                other_gradients},
};
