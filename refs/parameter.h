/* How a flow declares a number of its own, which becomes an option of every command that poses it.
 */
#ifndef STG_REFS_PARAMETER_H
#define STG_REFS_PARAMETER_H

/* Its value is positive. */
typedef struct {
    const char *name;   /* of the option, without the dashes; NULL for none */
    const char *symbol; /* what --help calls the value */
    const char *help;
    const char *usual;
    double low, high; /* its bounds, unless both are 0 */
} stg_flow_parameter;

/* Those of all the flows in the catalogue, each name once. NULL past the last. */
const stg_flow_parameter *stg_flow_parameter_at(int index);

#endif
