/* What lies behind refs/problem.h: a problem's description, and the kinds of flow that solve it. */
#ifndef STG_REFS_FLOW_H
#define STG_REFS_FLOW_H

#include "refs/facts.h"

enum { STG_MAX_BREAKS = 5 };

/* One kind of exact solution. It has either `at`, or `along` with a planar or radial symmetry. */
typedef struct {
    const char *name;
    stg_symmetry symmetry;
    int least_dimension;
    /* Given the box, the gas and the time, sets the speeds and the flow's own data. Or NULL. */
    stg_status (*prepare)(stg_problem *problem, stg_error *error);
    stg_gas (*at)(const stg_problem *problem, const double x[3], double time);
    /* s is direction . x or the radius, and u[0] is the velocity along it. */
    stg_gas (*along)(const stg_problem *problem, double s, double time);
    /* Where `along` is not smooth, in rising order. Returns the count. May be NULL. */
    int (*breaks)(const stg_problem *problem, double time, double s[STG_MAX_BREAKS]);
    stg_gas (*forcing)(const stg_problem *problem, const double x[3], double time);
    bool stretches;  /* to fit any box, and its time with it */
    bool any_gas;    /* else the solution holds for an ideal gas alone */
    bool is_riemann; /* the problem's `tube` is the whole solution */
    bool unsolved;   /* only the initial data are known */
} stg_flow;

extern const stg_flow stg_tube, stg_reflection, stg_shu_osher, stg_woodward_colella, stg_acoustic,
    stg_entropy_wave, stg_vortex, stg_gresho, stg_manufactured, stg_noh, stg_sedov;

/* STG_SIDE_SUITED is a wall if the exact solution never crosses it, and else a far field. */
typedef enum {
    STG_SIDE_SUITED,
    STG_SIDE_WALL,
    STG_SIDE_FAR_FIELD,
    STG_SIDE_PERIODIC
} stg_side_request;
extern const char *const stg_side_names[STG_SIDE_PERIODIC + 1];

/* A catalogue entry or a case file. What is left at zero takes its default. */
typedef struct {
    const char *name, *summary, *caveat;
    const stg_flow *flow;
    double left[3], right[3];
    double x0; /* counts if has_x0; by default the jump passes through the middle of the box */
    stg_eos gas;
    double time;
    double mach, energy, speed; /* 0 where the flow has no such number */
    double speed_margin;        /* the share by which to raise the exact bound on |u| + c */
    double direction[3]; /* of a planar flow, cut to the dimension and normalised; x by default */
    /* x is [0, 1] by default, and so are y and z unless cells are made square. */
    double range[3][2];
    stg_side_request side[3][2];
    int32_t cells[3];
    bool has_x0;
} stg_description;

struct stg_problem {
    stg_problem_facts facts;
    stg_description description;
    double spacing;   /* the size of a typical cell */
    double seam;      /* the relative mismatch that the solution may have at a boundary */
    bool e_unbounded; /* the exact e has no mean: that of rho e, over that of rho, stands for it */
    bool walled;      /* some boundary is a wall */
    stg_riemann tube; /* the waves from the initial jump */
    stg_riemann echo; /* and those from the wall, once a shock has reached it */
    double constant;  /* Sedov's alpha over the energy, or the pressure at Gresho's centre */
    char digest[1024];
    char name[];
};

/* expectation.c. Sets the facts' orders, once the flow is prepared. */
void stg_expect_orders(stg_problem *problem);

/* What e has above its value at p = -p_inf. In an ideal gas that is all of it. */
double stg_heat(const stg_gas *gas, const stg_eos *eos);
/* Refuses a covolume that leaves no room for the flow's highest density. */
stg_status stg_require_room(const stg_problem *problem, double densest, stg_error *error);
/* The s of stg_flow.along at a point. */
double stg_coordinate(const stg_problem_facts *facts, const double x[3]);
/* Turns a velocity along s into a vector. */
void stg_spread_velocity(const stg_problem_facts *facts, const double x[3], double along,
                         double u[3]);

static inline double stg_dot3(const double a[3], const double b[3])
{
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

static inline double stg_width(const stg_problem *problem, int axis)
{
    return problem->facts.box.high[axis] - problem->facts.box.low[axis];
}

/* Rises by 2 pi across the box. */
static inline double stg_phase(const stg_problem *problem, int axis, double x)
{
    return 2 * M_PI * (x - problem->facts.box.low[axis]) / stg_width(problem, axis);
}

#endif
