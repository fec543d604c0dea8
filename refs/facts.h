/* What a problem tells about itself once it is posed. refs/problem.h poses it. */
#ifndef STG_REFS_FACTS_H
#define STG_REFS_FACTS_H

#include "base/text.h"
#include "meshes/mesh.h"
#include "refs/riemann.h"

typedef enum { STG_RHO, STG_U, STG_P, STG_E, STG_FIELDS } stg_field;
/* "rho", "u", "p", "e" */
extern const char *const stg_field_names[STG_FIELDS];

typedef enum { STG_PLANAR, STG_RADIAL, STG_GENERAL } stg_symmetry;

typedef enum {
    STG_NO_JUMP,       /* the solution is continuous */
    STG_RIEMANN_WAVES, /* it is that of one Riemann problem */
    STG_WALL_SHOCK,    /* a shock that leaves the gas at rest */
    STG_BLAST_WAVE,    /* a shock with all the gas that it has swept up just behind it */
    STG_OTHER_JUMPS,   /* the shocks or contacts of a user's formulas */
    STG_UNKNOWN_WAVES  /* only the initial data are known */
} stg_waves;

/* A number that only some flows have, such as a Mach number. */
enum { STG_MAX_PARAMETERS = 4 };
typedef struct {
    const char *name; /* NULL for none */
    double value;
} stg_parameter;

typedef struct {
    const char *name, *summary;
    const char *digest; /* the whole definition on one line, without the name and the cells */
    int dimension;
    stg_box box;
    stg_eos gas;
    double time;
    /* Bounds on |u| + c and on |u| up to the final time. Both are 0 if none is known. */
    double speed, flow_speed;
    bool has_exact, has_forcing;
    stg_phrase unsuited; /* how an exact solution fails to suit the boundaries; else empty */
    bool force_per_mass; /* and not per volume: see docs/scheme.md */
    const struct stg_formulas *formulas; /* NULL unless a case file gives the flow by formulas */
    bool steady_outside;                 /* the far field does not change with time */
    stg_symmetry symmetry;
    double direction[3]; /* of a planar solution; a radial one lies about the origin */
    bool idle[3];        /* the solution does not depend on this coordinate */
    double jump;         /* direction . x at a tube's initial jump; else NaN */
    stg_parameter parameter[STG_MAX_PARAMETERS];
    double spacing; /* the size of a typical cell, along the axes that the flow depends on */

    stg_waves waves;
    /* The width of a smooth flow's structure, or of the dense gas behind a shock; or infinite. */
    double feature_size;
    bool loses_symmetry; /* only the initial data have it, as the domain is no box */
    bool has_walls;
    bool has_curved_wall;  /* a mapped one, or a curve through the vertices of a mesh file's */
    bool is_open;          /* some side is a far field or an outflow */
    bool steady_inflow;    /* the gas at the far field is known to stay as it began */
    bool uniform_u_and_p;  /* only the entropy varies */
    bool ends_as_it_began; /* known for a flow of formulas alone */
    bool uniform_p;
    bool steady_vortex; /* it turns in place, for as long as nothing damps it */
    bool e_unbounded; /* the exact e has no mean: that of rho e, over that of rho, stands for it */
} stg_problem_facts;

const stg_problem_facts *stg_problem_about(const stg_problem *problem);
/* NULL unless the solution is that of one Riemann problem. */
const stg_riemann *stg_problem_riemann(const stg_problem *problem);
/* The gas beyond a far field. include/stagger.h declares the solution and the forcing. */
stg_gas stg_problem_outside(const stg_problem *problem, const double x[3], double time);
/* For a flow that crosses the wall of a mesh file. */
#define STG_CURVED_WALL_ADVICE                                                                    \
    ". Subdivision does not bring a mesh file closer to a curved wall: give converge a file for " \
    "each level, or use a [map]"
/* Such as "x = 0.3, y = 0.7, t = 0.1". */
stg_phrase stg_place_in(const stg_problem_facts *facts, const double x[3], double time);

static inline double stg_dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

/* The coordinate that a planar or radial flow depends on: direction . x, or the radius. */
double stg_coordinate(const stg_problem_facts *facts, const double x[3]);
/* The component of a velocity at x along that coordinate. */
double stg_velocity_along(const stg_problem_facts *facts, const double x[3], const double u[3]);

/* The gas law's e, and 0 in a vacuum. */
double stg_internal_energy(const stg_gas *gas, const stg_eos *eos);

#endif
