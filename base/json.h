/* Small conveniences over Jansson. JSON has no NaN or infinity: null stands for them. */
#ifndef STG_VERIFY_JSON_H
#define STG_VERIFY_JSON_H

#include <jansson.h>

#include "base/text.h"

json_t *stg_json_real(double value);
json_t *stg_json_reals(const double *values, size_t count);
/* A JSON string from any bytes: those that are not UTF-8 become '?'. */
json_t *stg_json_string(const char *text);
json_t *stg_json_strings(const stg_strings *list);

/* Borrowed values at a path such as "errors.rho" or "levels.0.h". Missing: NULL, NaN and "". */
json_t *stg_json_at(const json_t *root, const char *path);
double stg_json_number(const json_t *root, const char *path);
const char *stg_json_text(const json_t *root, const char *path);

/* Reads an object whose "format" is as given and whose "version" is 1 to `newest`. */
stg_status stg_json_read(const char *path, const char *format, int newest, size_t byte_limit,
                         json_t **root, stg_error *error);
stg_status stg_json_write(const char *path, const json_t *root, stg_error *error);

#endif
