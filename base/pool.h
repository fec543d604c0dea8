/* Arrays that are allocated together and freed together. A pool starts as all zeros. */
#ifndef STG_BASE_POOL_H
#define STG_BASE_POOL_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    void **blocks;
    size_t count;
    bool exhausted; /* some request failed */
} stg_pool;

/* Every bit starts as 1: a number that is read before it is written is NaN, and an index is -1. */
void *stg_pool_take(stg_pool *pool, size_t count, size_t size);
void stg_pool_free(stg_pool *pool);

#endif
