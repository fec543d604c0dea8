#include "base/pool.h"

#include <stdlib.h>
#include <string.h>

enum { CACHE_LINE = 64, LINES_IN_PAGE = 64, SKEW_IN_LINES = 11 };

void *stg_pool_take(stg_pool *pool, size_t count, size_t size)
{
    /* Arrays that are streamed side by side must not all start in the same cache set. */
    const size_t skew = pool->count * SKEW_IN_LINES % LINES_IN_PAGE * CACHE_LINE;
    void **blocks = realloc(pool->blocks, (pool->count + 1) * sizeof *blocks);
    if (blocks)
        pool->blocks = blocks;
    void *block = NULL;
    if (!blocks || posix_memalign(&block, CACHE_LINE, skew + count * size + 1) != 0) {
        pool->exhausted = true;
        return NULL;
    }
    blocks[pool->count++] = block;
    return memset((char *)block + skew, 0xFF, count * size);
}

void stg_pool_free(stg_pool *pool)
{
    for (size_t i = 0; i < pool->count; i++)
        free(pool->blocks[i]);
    free(pool->blocks);
    *pool = (stg_pool){0};
}
