/* Tells the formats apart, and opens the parts that a file lists. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/file.h"
#include "meshes/files/vtk/reader.h"

static stg_status read_bytes(stg_vtk_reader *reader, const char *bytes, size_t size)
{
    static const char byte_order_mark[] = "\xEF\xBB\xBF";
    stg_vtk_span file = {bytes, bytes + size};
    reader->bytes += size;
    reader->allowance += STG_VTK_NUMBERS_PER_BYTE * (double)size;
    if (strncmp(file.at, byte_order_mark, 3) == 0)
        file.at += 3;
    file.at += strspn(file.at, " \t\r\n");
    if (file.at == file.end)
        return STG_REFUSE(reader->error, "the file is empty");
    if (strncasecmp(file.at, "# vtk", strlen("# vtk")) == 0)
        return stg_vtk_read_legacy(reader, file);
    if (*file.at == '<')
        return stg_vtk_read_xml(reader, file);
    return STG_REFUSE(reader->error, "a VTK file is in ASCII or UTF-8, and starts with '<' or with "
                                     "'# vtk DataFile'; this one does not");
}

static stg_status read_file(stg_vtk_reader *reader, const char *path)
{
    const char *outer = reader->path;
    char *bytes = NULL;
    size_t size = 0;
    STG_PROPAGATE(
        stg_file_read(path, STG_VTK_MAX_BYTES - reader->bytes, &bytes, &size, reader->error));
    reader->path = path;
    reader->nesting++;
    const stg_status status = read_bytes(reader, bytes, size);
    reader->nesting--;
    reader->path = outer;
    if (status != STG_OK)
        stg_error_prefix(reader->error, "%s", path);
    free(bytes);
    return status;
}

stg_status stg_vtk_read_part(stg_vtk_reader *reader, const char *name)
{
    stg_path real_folder, real_part;
    if (!reader->path || reader->nesting == STG_VTK_MAX_NESTING)
        return STG_REFUSE(reader->error, "files list each other more than %d deep",
                          STG_VTK_MAX_NESTING);
    if (++reader->parts > STG_VTK_MAX_PIECES)
        return STG_REFUSE(reader->error, "there are more than %d parts", STG_VTK_MAX_PIECES);
    const stg_path folder = stg_path_folder(reader->path), part = stg_path_in(folder.text, name);
    if (!realpath(folder.text, real_folder.text) || !realpath(part.text, real_part.text))
        return STG_REFUSE(reader->error, "cannot read its part '%s': %s", name, strerror(errno));
    const size_t length = strlen(real_folder.text);
    if (length > 1 &&
        (strncmp(real_part.text, real_folder.text, length) != 0 || real_part.text[length] != '/'))
        return STG_REFUSE(reader->error,
                          "its part '%s' lies outside its folder; parts are read only from there "
                          "or below",
                          name);
    return read_file(reader, part.text);
}

/* From the path if there are no bytes. */
static stg_status read_whole(const char *path, stg_vtk_span bytes, stg_wanted_time time,
                             stg_vtk_grid *grid, stg_error *error)
{
    stg_status status = STG_OK;
    stg_vtk_reader reader = {
        .allowance = STG_VTK_FREE_NUMBERS, .wanted = time, .time = NAN, .error = error};
    *grid = (stg_vtk_grid){0};
    STG_TRY(bytes.at ? read_bytes(&reader, bytes.at, (size_t)(bytes.end - bytes.at))
                     : read_file(&reader, path));
    status = stg_vtk_join_pieces(&reader, grid);
    if (status != STG_OK && path)
        stg_error_prefix(error, "%s", path);
done:
    for (int i = 0; i < reader.pieces; i++) {
        stg_pool_free(&reader.piece[i]->pool);
        free(reader.piece[i]);
    }
    return status;
}

stg_status stg_vtk_parse(const char *bytes, size_t size, stg_vtk_grid *grid, stg_error *error)
{
    return read_whole(NULL, (stg_vtk_span){bytes, bytes + size},
                      (stg_wanted_time){.value = INFINITY}, grid, error);
}

stg_status stg_vtk_read(const char *path, stg_wanted_time time, stg_vtk_grid *grid,
                        stg_error *error)
{
    return read_whole(path, (stg_vtk_span){0}, time, grid, error);
}
