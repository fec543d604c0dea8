/* The precision that this program's scheme and checker were compiled in. */
#ifndef STG_BASE_PRECISION_H
#define STG_BASE_PRECISION_H

extern const char *const stg_precision_name;
extern const double stg_precision_epsilon;

#endif
