/* A small gas to try a scheme on, and the same gas described in another way. */
#ifndef STG_CONFORMANCE_SAMPLE_H
#define STG_CONFORMANCE_SAMPLE_H

#include "base/random.h"
#include "base/text.h"
#include "verify/case/choices.h"

/* A sample's cells are of one stg_shape_id, or else are quadrilaterals and triangles. */
enum { STG_MIXED_SHAPES = STG_SHAPES, STG_SAMPLE_SHAPES };

typedef struct {
    int shape;
    enum { STG_SMALL, STG_MANY_BATCHES } size;
    enum { STG_PERTURBED, STG_UNEVEN_BOXES, STG_EVEN } grid;
    stg_boundary boundary; /* of every side */
    bool normal_only;      /* but in the far field, a face holds its normal velocity alone */
    const stg_choice *law;
    stg_eos gas;
    uint32_t seed;
} stg_sample_request;

typedef struct {
    stg_sample_request request;
    stg_mesh *mesh;
    stg_state first, last;
    stg_state expected; /* of `last` */
    double dt;
    gsl_rng *random;
} stg_sample;

/* Builds the mesh, with states of zeros. Call stg_sample_free whatever it returns. */
stg_status stg_sample_create(const stg_sample_request *request, stg_sample *sample,
                             stg_error *error);
/* Gives a sample that has its request and its mesh the rest. */
stg_status stg_sample_furnish(stg_sample *sample, stg_error *error);
void stg_sample_free(stg_sample *sample);

/* Of quadrilaterals or of hexahedra alone. */
static inline bool stg_sample_is_boxes(const stg_sample *sample)
{
    return sample->request.shape == STG_QUAD || sample->request.shape == STG_HEXAHEDRON;
}

/* rho and p are drawn from [2 / ratio, 2], and each component of u from drift +- swirl. */
typedef struct {
    double rho_ratio, p_ratio;
    double drift, swirl;
} stg_roughness;

/* Fills the first state. The drift is oblique, and no gas crosses a wall. */
void stg_sample_roughen(stg_sample *sample, stg_roughness rough);
/* Sets dt to this share of the time in which the flow and sound, together, empty a cell. */
void stg_sample_pace(stg_sample *sample, double courant);
/* Takes the first state as the one expected. */
void stg_sample_expect_first(stg_sample *sample);
/* The largest difference of the last state from the expected one, in shares of each field. */
double stg_sample_distance(const stg_sample *sample);

/* The gas law of the scheme. */
double stg_sample_pressure(const stg_sample *sample, double rho, double e);
double stg_sample_energy(const stg_sample *sample, double rho, double p);
double stg_sample_sound_speed(const stg_sample *sample, double rho, double e);

/* What is left at zero changes nothing. */
typedef struct {
    int mirror;   /* 1 + the axis to reverse */
    int swap;     /* swaps this axis and the one before it */
    double angle; /* about z, and then in 3D about x */
    double shift; /* of the origin, along every axis */
    struct {
        double length, speed, density;
    } unit;
    bool shuffled; /* the cells, and each cell's own numbering of its faces */
} stg_view;

/*
 * The sample as the view describes it, its last state becoming the image's expected one. Call
 * stg_sample_free on the image whatever it returns.
 */
stg_status stg_sample_in_view(const stg_sample *sample, stg_view view, stg_sample *image,
                              stg_error *error);

#endif
