/* ParaView's collection of files in time. */
#include "meshes/files/vtk.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"
#include "base/inventory.h"
#include "base/text.h"

stg_path stg_series_frame(const char *path, int frame)
{
    stg_path name;
    const int stem = (int)(strlen(path) - strlen(".pvd"));
    if (snprintf(name.text, sizeof name.text, "%.*s_%04d.vtu", stem, path, frame) >=
        (int)sizeof name.text)
        *name.text = '\0';
    return name;
}

stg_status stg_series_probe(const char *path, int frames, stg_error *error)
{
    const char *slash = strrchr(path, '/');
    for (const char *at = slash ? slash : path; *at; at++)
        if ((unsigned char)*at < ' ')
            return STG_REFUSE(error, "the name of a series cannot hold a control character");
    for (int frame = 0; frame < frames; frame++) {
        const stg_path name = stg_series_frame(path, frame);
        if (stg_exists(name.text) && !stg_file_opens_with(name.text, STG_FRAME_MARK))
            return STG_REFUSE(error, STG_NOT_OURS, name.text);
    }
    return stg_output_probe(stg_series_frame(path, 0).text, error);
}

stg_status stg_series_write(const char *path, const double *times, int frames, stg_error *error)
{
    stg_output output;
    STG_PROPAGATE(stg_output_open(&output, path, error));
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n",
          output.stream);
    for (int frame = 0; frame < frames; frame++) {
        const stg_path name = stg_series_frame(path, frame);
        const char *slash = strrchr(name.text, '/');
        fprintf(output.stream, "<DataSet timestep=\"%s\" part=\"0\" file=\"",
                stg_shortest(times[frame]).text);
        for (const char *at = slash ? slash + 1 : name.text; *at; at++)
            fprintf(output.stream, strchr("<>&\"", *at) ? "&#%d;" : "%c", *at);
        fputs("\"/>\n", output.stream);
    }
    fputs("</Collection>\n</VTKFile>\n", output.stream);
    STG_PROPAGATE(stg_output_commit(&output, error));
    for (int frame = frames;
         stg_file_opens_with(stg_series_frame(path, frame).text, STG_FRAME_MARK); frame++)
        unlink(stg_series_frame(path, frame).text);
    return STG_OK;
}
