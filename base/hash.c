#include "base/hash.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "base/path.h"

static uint64_t hash_bytes(uint64_t hash, const char *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}

uint64_t stg_hash_text(uint64_t hash, const char *text)
{
    return hash_bytes(hash, text, strlen(text) + 1);
}

uint64_t stg_hash_file(uint64_t hash, const char *path)
{
    char block[1 << 14];
    FILE *file = stg_is_file(path) ? fopen(path, "rb") : NULL;
    if (!file)
        return hash;
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        hash = hash_bytes(hash, block, size);
    fclose(file);
    return hash;
}

uint64_t stg_hash_doubles(uint64_t hash, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint64_t bits = 0;
        memcpy(&bits, &values[i], sizeof bits);
        hash = (hash ^ bits) * UINT64_C(0x9E3779B97F4A7C15);
        hash ^= hash >> 32;
    }
    return hash;
}

stg_digits stg_hash_digits(uint64_t hash)
{
    stg_digits digits;
    snprintf(digits.text, sizeof digits.text, "%016" PRIx64, hash);
    return digits;
}
