/* Hashes, each continued from `hash`. Stored files hold their values, so they must not change. */
#ifndef STG_BASE_HASH_H
#define STG_BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#include "base/text.h"

/* FNV-1a. A file that cannot be read adds nothing. */
#define STG_HASH_START UINT64_C(0xcbf29ce484222325)
uint64_t stg_hash_text(uint64_t hash, const char *text);
uint64_t stg_hash_file(uint64_t hash, const char *path);
/* Takes a whole number at a time, which is fast enough for the fields of a large mesh. */
uint64_t stg_hash_doubles(uint64_t hash, const double *values, size_t count);
/* Its 16 hexadecimal digits. */
stg_digits stg_hash_digits(uint64_t hash);

#endif
