/* Where this build came from. */
#ifndef STG_BASE_BUILD_H
#define STG_BASE_BUILD_H

typedef struct {
    const char *version, *revision, *compiler, *flags;
} stg_build_stamp;

extern const stg_build_stamp stg_build;

#endif
