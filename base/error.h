/* The library never prints or exits: it returns a status and a message. */
#ifndef STG_BASE_ERROR_H
#define STG_BASE_ERROR_H

#include "include/stagger.h"

#define STG_PRINTF(format_index, first_value) \
    __attribute__((format(printf, format_index, first_value)))

void stg_error_set(stg_error *error, const char *format, ...) STG_PRINTF(2, 3);
/* Puts "context: " before the message, such as a file's name and line. */
void stg_error_prefix(stg_error *error, const char *format, ...) STG_PRINTF(2, 3);

/* Each sets the message and is the status: `return STG_REFUSE(error, "%s is cut short", path);` */
#define STG_REFUSE(error, ...) (stg_error_set(error, __VA_ARGS__), STG_BAD_INPUT)
#define STG_FAIL(error, ...) (stg_error_set(error, __VA_ARGS__), STG_FAILED)

/* STG_OK if `allocated`, a pointer or a conjunction of pointers, is true. */
#define STG_ALLOCATED(allocated, error) ((allocated) ? STG_OK : STG_FAIL(error, "out of memory"))

/* For a function with a variable `status` and one clean-up path, labelled `done`. */
#define STG_TRY(call)         \
    do {                      \
        status = (call);      \
        if (status != STG_OK) \
            goto done;        \
    } while (0)

/* For a function with nothing to clean up. */
#define STG_PROPAGATE(call)                    \
    do {                                       \
        const stg_status call_status = (call); \
        if (call_status != STG_OK)             \
            return call_status;                \
    } while (0)

#endif
