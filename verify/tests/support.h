/* What the cmocka tests share. Each test program starts in an empty scratch folder. */
#ifndef STG_TESTS_SUPPORT_H
#define STG_TESTS_SUPPORT_H

#include <float.h>
#include <math.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>
#include <jansson.h>

#include "base/error.h"

#define TEST(name) static void name(void **unused __attribute__((unused)))
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

/* For a call that was given `&error`. */
#define assert_ok(call)                    \
    do {                                   \
        if ((call) != STG_OK)              \
            fail_msg("%s", error.message); \
    } while (0)

/* Absolute tolerance. A NaN fails. */
#define assert_near(value, expected, tolerance) \
    assert_near_at(value, expected, tolerance, __FILE__, __LINE__)
void assert_near_at(double value, double expected, double tolerance, const char *file, int line);

/* Runs `stagger ARGUMENTS --json` through the shell, asserts its exit status, returns its JSON. */
json_t *stagger_json(int expected_status, const char *arguments, ...) STG_PRINTF(2, 3);
/* Asserts that `stagger ARGUMENTS` exits with status 2 and that stderr holds `cause`. */
void assert_refused(const char *cause, const char *arguments, ...) STG_PRINTF(2, 3);
/* The number at a path such as "errors.rho" or "levels.0.h", which must exist. */
double number_at(const json_t *record, const char *path);
/* "pass", "fail" or "skip" for the record's check of this name, which must exist. */
const char *status_of(const json_t *record, const char *check);
void write_text(const char *path, const char *text);
/* A path in the checkout, valid until the next call. */
const char *source_path(const char *relative);

#endif
