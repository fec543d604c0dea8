/* Where the limit b of a signed error b + O(h) may lie, from its three finest levels. */
#ifndef STG_VERIFY_CONVERGENCE_BRACKET_H
#define STG_VERIFY_CONVERGENCE_BRACKET_H

/* Finest first. With two levels, the third error is NaN. */
typedef struct {
    double h[3], error[3];
    double noise[3]; /* what rounding and the initial data explain */
} stg_error_series;

typedef struct {
    double low, high;   /* a wide bracket: a limit outside it is not believed */
    double least, most; /* a narrow one, for errors that fall at an order of 3/4 or more */
    double motion;      /* over the last two halvings; NaN with only two levels */
    double plain_reach; /* of the narrow one, if the errors are taken to have no noise */
} stg_bracket;

stg_bracket stg_bracket_of(const stg_error_series *series);

/* How far from 0 the limit may be. */
double stg_bracket_reach(const stg_bracket *limit);
/* The same where the noise is only a loose bound. Errors that lie on a line show that it is absent.
 */
double stg_bracket_nearest_reach(const stg_bracket *limit);

#endif
