/* Ways to look into records. Whatever is missing reads as NULL, NaN, false or an empty list. */
#ifndef STG_VERIFY_RECORD_QUERY_H
#define STG_VERIFY_RECORD_QUERY_H

#include <stdbool.h>

#include "base/json.h"

/* Runs its body with `item` as each member of an array. item##_at is the member's index. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `item` is a name that it declares */
#define STG_EACH(item, array)                                           \
    for (size_t item##_at = 0, item##_go = 1; item##_go; item##_go = 0) \
        for (json_t * item; (item = json_array_get(array, item##_at)); item##_at++)
/* NOLINTEND(bugprone-macro-parentheses) */

/* The value at parent.key, such as a field's among "errors". The key may hold dots. */
json_t *stg_member(const json_t *root, const char *parent, const char *key);
double stg_member_number(const json_t *root, const char *parent, const char *key);
/* The member of an array that has this "name", or NULL. */
json_t *stg_named(const json_t *array, const char *name);
bool stg_text_is(const json_t *root, const char *path, const char *text);
bool stg_flag(const json_t *root, const char *path);
/* True if a and b agree at each of the paths, which end with NULL. */
bool stg_agree(const json_t *a, const json_t *b, const char *const *paths);

#endif
