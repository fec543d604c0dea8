#include "base/path.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

stg_path stg_path_in(const char *folder, const char *name)
{
    stg_path path;
    const int length = *name == '/' ? snprintf(path.text, sizeof path.text, "%s", name)
                                    : snprintf(path.text, sizeof path.text, "%s/%s", folder, name);
    if (*folder == '\0' || length < 0 || (size_t)length >= sizeof path.text)
        path.text[0] = '\0';
    return path;
}

stg_path stg_path_folder(const char *path)
{
    stg_path folder = {"."};
    const char *slash = strrchr(path, '/');
    if (slash)
        snprintf(folder.text, sizeof folder.text, "%.*s", slash == path ? 1 : (int)(slash - path),
                 path);
    return folder;
}

bool stg_is_file(const char *path)
{
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

bool stg_exists(const char *path)
{
    struct stat about;
    return lstat(path, &about) == 0;
}
