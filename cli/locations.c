#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "base/text.h"
#include "cli/cli.h"

char *cli_executable(void)
{
    return realpath("/proc/self/exe", NULL);
}

char *cli_data_path(const char *relative)
{
    /* From PREFIX/bin, from build/, and from a build inside build/. */
    static const char *const roots[] = {"../share/stagger", "..", "../..", "../../.."};
    char *folder = cli_executable();
    char *slash = folder ? strrchr(folder, '/') : NULL;
    char *found = NULL;
    if (slash)
        *slash = '\0';
    for (size_t i = 0; slash && !found && i < sizeof roots / sizeof *roots; i++) {
        char *candidate = stg_format("%s/%s/%s", folder, roots[i], relative);
        found = candidate ? realpath(candidate, NULL) : NULL;
        free(candidate);
    }
    free(folder);
    return found;
}

static bool is_on_path(const char *executable)
{
    for (const char *rest = getenv("PATH"); rest && *rest;) {
        const int length = (int)strcspn(rest, ":");
        stg_path found, candidate;
        snprintf(candidate.text, sizeof candidate.text, "%.*s/stagger", length, rest);
        if (realpath(candidate.text, found.text))
            return strcmp(found.text, executable) == 0;
        rest += length + (rest[length] == ':');
    }
    return false;
}

stg_shell cli_shell(void)
{
    stg_shell shell = {0};
    char *executable = cli_executable(), *makefile = cli_data_path("Makefile");
    const stg_path root = stg_path_folder(makefile ? makefile : "");
    const size_t length = strlen(root.text);
    /* Above an installed program there may be the Makefile of something else. */
    if (executable && makefile && stg_is_file(stg_path_in(root.text, "include/stagger.h").text) &&
        strncmp(executable, root.text, length) == 0 && executable[length] == '/') {
        shell.checkout = root;
        snprintf(shell.program.text, sizeof shell.program.text, "%s", executable + length + 1);
    } else if (executable && !is_on_path(executable)) {
        snprintf(shell.program.text, sizeof shell.program.text, "%s", executable);
    }
    free(executable);
    free(makefile);
    return shell;
}
