/* What an XML file lists. Its arrays are decoded once the appended data has been found. */
#ifndef STG_MESHES_VTK_XML_H
#define STG_MESHES_VTK_XML_H

#include "meshes/files/vtk/packed.h"

typedef enum {
    STG_XML_POINTS,
    STG_XML_TYPES,
    STG_XML_ENDS,
    STG_XML_VERTICES,
    STG_XML_COORDINATES,
    STG_XML_POINT_DATA,
    STG_XML_CELL_DATA,
    STG_XML_TIME,
    STG_XML_PIECE, /* the arrays up to the next are its own */
    STG_XML_PART,  /* another file */
    STG_XML_OF_NO_USE
} stg_xml_role;

typedef struct {
    stg_xml_role role;
    unsigned long line;
    /* In the gathered text: an array's numbers, or a part's name. Or an appended array's offset. */
    size_t first, last;
    stg_vtk_array array;
    const stg_vtk_number *type; /* NULL for strings and bits */
    enum { STG_XML_ASCII, STG_XML_BASE64, STG_XML_APPENDED } format;
    int32_t points, cells; /* of an unstructured piece */
    double extent[6];      /* of a structured one */
    double time;           /* of a part, or NaN */
} stg_xml_entry;

typedef enum {
    STG_XML_UNSTRUCTURED,
    STG_XML_STRUCTURED,
    STG_XML_SURFACE,
    STG_XML_INDEX
} stg_xml_kind;

typedef struct {
    stg_xml_kind kind;
    stg_vtk_packing packing;
    stg_vtk_structure image; /* its origin, spacing and direction */
    stg_vtk_span appended;
    char *text;
    stg_xml_entry *entry;
    size_t entries;
} stg_xml_contents;

/* Free the text and the entries whatever it returns. */
stg_status stg_xml_list(stg_vtk_span file, stg_xml_contents *contents, stg_error *error);

#endif
