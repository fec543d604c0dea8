#include "reports/draw/shell.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* "./" keeps a shell from searching CDPATH, and cd from reading the name as an option. */
static stg_path from_checkout(const stg_shell *shell, const char *path)
{
    const size_t length = strlen(shell->checkout.text);
    if (length == 0 || strncmp(path, shell->checkout.text, length) != 0 ||
        (path[length] && path[length] != '/'))
        return stg_path_in(".", path);
    return stg_path_in(".", path + length + (path[length] == '/'));
}

char *stg_shell_command(const stg_shell *shell, const char *command, const char *folder)
{
    static const char name[] = "stagger";
    if (strncmp(command, name, strlen(name)) != 0)
        return stg_format("%s", command);
    const char *arguments = command + strlen(name);
    const stg_path inside = from_checkout(shell, folder);
    char *program =
        stg_shell_line((const char *[]){*shell->program.text ? shell->program.text : name}, 1);
    char *place = stg_shell_line((const char *[]){inside.text}, 1), *line = NULL;
    if (program && place && *folder)
        line = stg_format("(cd %s && %s%s%s)", place, *shell->checkout.text ? "\"$OLDPWD\"/" : "",
                          program, arguments);
    else if (program)
        line = stg_format("%s%s", program, arguments);
    free(program);
    free(place);
    return line;
}
