/* What lies behind refs/problem.h: a problem's description, and the kinds of flow that solve it. */
#ifndef STG_REFS_FLOW_H
#define STG_REFS_FLOW_H

#include "refs/facts.h"
#include "refs/parameter.h"

enum { STG_MAX_BREAKS = 64 };

/*
 * One kind of exact solution. It has `at`, or with a planar or radial symmetry `along`. A new one
 * is a file in flows/ and an entry in catalogue.c. Where formulas can say it, that is a case file.
 */
typedef struct {
    const char *name;
    stg_symmetry symmetry;
    int least_dimension;
    /* Given the box, the gas, the time and the parameters, sets the speeds and any traits of the
     * facts. */
    stg_status (*prepare)(stg_problem *problem, stg_error *error);
    stg_gas (*at)(const stg_problem *problem, const double x[3], double time);
    /* s is direction . x or the radius, and u[0] is the velocity along it. */
    stg_gas (*along)(const stg_problem *problem, double s, double time);
    /* Where `along` is not smooth, in rising order. Returns the count. May be NULL. */
    int (*breaks)(const stg_problem *problem, double time, double s[STG_MAX_BREAKS]);
    bool stretches;                  /* to fit any box, and its time with it */
    bool any_gas;                    /* else the solution holds for an ideal gas alone */
    bool movable_jump;               /* --x0 places it */
    bool uniform_in_y, uniform_in_z; /* though it is not planar */
    bool forced;                     /* by the residual of its formulas */
    stg_waves waves;
    stg_flow_parameter parameter[STG_MAX_PARAMETERS];
} stg_flow;

/* What --left and --right, and a case file, pose. */
extern const stg_flow stg_tube;

/* STG_SIDE_SUITED is a wall if the exact solution never crosses it, and else a far field. */
typedef enum {
    STG_SIDE_SUITED,
    STG_SIDE_WALL,
    STG_SIDE_FAR_FIELD,
    STG_SIDE_OUTFLOW,
    STG_SIDE_PERIODIC
} stg_side_request;
extern const char *const stg_side_names[STG_SIDE_PERIODIC + 1];

/* A catalogue entry or a case file. What is left at zero takes its default. */
typedef struct {
    const char *name, *summary;
    const stg_flow *flow;
    double left[3], right[3];
    double x0; /* counts if has_x0; by default the jump passes through the middle of the box */
    stg_eos gas;
    double time;
    stg_parameter
        parameter[STG_MAX_PARAMETERS]; /* in the flow's order; they are set when it is posed */
    double speed_margin;               /* the share by which to raise the exact bound on |u| + c */
    double direction[3]; /* of a planar flow, cut to the dimension and normalised; x by default */
    /* x is [0, 1] by default, and so are y and z unless cells are made square. */
    double range[3][2];
    stg_side_request side[3][2];
    int32_t cells[3];
    int levels; /* of a study that starts from those cells */
    /* These are NULL unless another solver may have the flow on any box. */
    const char *on_any_box;  /* how it lies there, for the user */
    const char *same_size;   /* settings of its [let] that keep its size, and so its time */
    const char *other_start; /* settings for the other place where solvers commonly start it */
    bool has_x0;
    /* stagger's own schemes, of order 2 at most, get the means of a cheaper rule: see integral.h.
     */
    bool quick_means;
    bool force_per_mass;
    bool singular; /* the formulas jump at a point, such as the corner of a centred fan */

    const char *case_text; /* of a case file that is built in, and gives all the above */
    struct stg_case_file *file;
    struct stg_formula_map *map; /* of the file's [map], or NULL */
    uint64_t formulas_hash;      /* 0 if the flow's name says which formulas it has */
} stg_description;

struct stg_problem {
    stg_problem_facts facts;
    stg_description description;

    const stg_mesh *mesh; /* the user's, or NULL; only while the problem is being posed */
    struct stg_formulas *formulas;
    bool timed_outside; /* with no exact solution, the far field still follows `at` in time */
    double seam;        /* the relative mismatch that the solution may have at a boundary */

    stg_riemann tube; /* the waves from the initial jump */
    stg_riemann echo; /* and those from the wall, once a shock has reached it */
    double constant;  /* any one number that the flow works out when it is prepared */
    char digest[1024];
    char name[];
};

/* What e has above its value at p = -p_inf. In an ideal gas that is all of it. */
double stg_thermal_energy(const stg_gas *gas, const stg_eos *eos);
/* Refuses a covolume that leaves no room for the flow's highest density. */
stg_status stg_require_room(const stg_problem *problem, double densest, stg_error *error);
/* Refuses a box that does not reach the origin, about which a radial flow lies. */
stg_status stg_require_origin(const stg_problem_facts *facts, stg_error *error);

/* Turns a velocity along s into a vector. */
void stg_spread_velocity(const stg_problem_facts *facts, const double x[3], double along,
                         double u[3]);

static inline double stg_width(const stg_problem *problem, int axis)
{
    return problem->facts.box.high[axis] - problem->facts.box.low[axis];
}

/* Rises by 2 pi across the box. For the flows that users write in C (docs/extending.md). */
static inline double stg_phase(const stg_problem *problem, int axis, double x)
{
    return 2 * M_PI * (x - problem->facts.box.low[axis]) / stg_width(problem, axis);
}

#endif
