/* The root of a function of one variable, to the last few bits. */
#ifndef STG_BASE_ROOT_H
#define STG_BASE_ROOT_H

/* Brent's method on a monotone function. NaN if it is not finite, or of one sign, at the ends. */
double stg_root_between(double (*function)(double, void *), void *parameters, double low,
                        double high);

#endif
