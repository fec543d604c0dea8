/*
 * The grid convergence index of any quantity, from its values on three meshes: Celik, Ghia, Roache,
 * Freitas, Coleman and Raad, J. Fluids Eng. 130 (2008) 078001.
 */
#ifndef STG_VERIFY_CONVERGENCE_GCI_H
#define STG_VERIFY_CONVERGENCE_GCI_H

typedef enum {
    STG_GCI_CONVERGES,
    STG_GCI_OSCILLATES,
    STG_GCI_DIVERGES,
    STG_GCI_REPEATS,   /* the two finest values are equal, perhaps for want of digits */
    STG_GCI_INCOMPLETE /* a value is missing or not finite */
} stg_gci_behaviour;
/* "converges", "oscillates" and so on. */
const char *stg_gci_behaviour_name(stg_gci_behaviour behaviour);

/* The numbers are NaN unless the values converge. */
typedef struct {
    stg_gci_behaviour behaviour;
    double order, limit;
    double band; /* 1.25 times the distance from the finest value to the limit */
    double gci;  /* the band over the size of that value; not finite if that is 0 */
} stg_gci;

/* The finest mesh comes first, and the sizes differ. */
stg_gci stg_gci_of(const double h[3], const double value[3]);

#endif
