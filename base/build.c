#include "base/build.h"

#include "build_stamp.h"

const stg_build_stamp stg_build = {STG_BUILD_VERSION, STG_BUILD_REVISION, STG_BUILD_COMPILER,
                                   STG_BUILD_FLAGS};
