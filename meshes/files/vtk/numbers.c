/* Arrays of any of VTK's types, as text or packed, become doubles. */
#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "base/text.h"
#include "meshes/files/vtk/reader.h"

const stg_vtk_number *stg_vtk_number_named(const char *name)
{
    static const stg_vtk_number types[] = {{"Float64", "double", 8, STG_VTK_REAL},
                                           {"Float32", "float", 4, STG_VTK_REAL},
                                           {"Int8", "char", 1, STG_VTK_SIGNED},
                                           {"Int8", "signed_char", 1, STG_VTK_SIGNED},
                                           {"Int16", "short", 2, STG_VTK_SIGNED},
                                           {"Int32", "int", 4, STG_VTK_SIGNED},
                                           {"Int32", "vtkIdType", 4, STG_VTK_SIGNED},
                                           {"Int64", "long", 8, STG_VTK_SIGNED},
                                           {"UInt8", "unsigned_char", 1, STG_VTK_UNSIGNED},
                                           {"UInt16", "unsigned_short", 2, STG_VTK_UNSIGNED},
                                           {"UInt32", "unsigned_int", 4, STG_VTK_UNSIGNED},
                                           {"UInt64", "unsigned_long", 8, STG_VTK_UNSIGNED}};
    /* Legacy files of version 5 write vtktypeint64 for Int64. */
    if (strncasecmp(name, "vtktype", strlen("vtktype")) == 0)
        name += strlen("vtktype");
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (strcasecmp(name, types[i].xml_name) == 0 || strcasecmp(name, types[i].legacy_name) == 0)
            return &types[i];
    return NULL;
}

stg_vtk_word stg_vtk_next_word(stg_vtk_span *text)
{
    stg_vtk_word word;
    size_t length = 0;
    while (text->at < text->end && (unsigned char)*text->at <= ' ')
        text->at++;
    for (; text->at < text->end && (unsigned char)*text->at > ' '; text->at++)
        if (length < sizeof word.text - 1)
            word.text[length++] = *text->at;
    word.text[length] = '\0';
    return word;
}

stg_status stg_vtk_count(const char *word, const char *what, int32_t *count, stg_error *error)
{
    long long value = 0;
    if (!stg_parse_integer(word, &value) || value < 0 || value > STG_VTK_MAX_NUMBERS)
        return STG_REFUSE(error, "%s is '%.40s', and must be a count from 0 to %d", what, word,
                          STG_VTK_MAX_NUMBERS);
    *count = (int32_t)value;
    return STG_OK;
}

stg_status stg_vtk_spend(stg_vtk_reader *reader, double count)
{
    if (reader->spent + count > fmin(reader->allowance, STG_VTK_MAX_NUMBERS))
        return STG_REFUSE(
            reader->error,
            "%.0f more numbers would pass the limit, which is %d and %d for each "
            "byte of the file, or %d in all; if it is compressed, save it without that",
            count, STG_VTK_FREE_NUMBERS, STG_VTK_NUMBERS_PER_BYTE, STG_VTK_MAX_NUMBERS);
    reader->spent += count;
    return STG_OK;
}

stg_status stg_vtk_reserve(stg_vtk_reader *reader, double count, stg_vtk_array *array)
{
    STG_PROPAGATE(stg_vtk_spend(reader, count));
    if (reader->grid->pool.count > (size_t)2 * STG_VTK_MAX_ARRAYS)
        return STG_REFUSE(reader->error, "the file has more than %d arrays", STG_VTK_MAX_ARRAYS);
    array->count = (size_t)count;
    array->value = stg_pool_take(&reader->grid->pool, array->count, sizeof *array->value);
    return STG_ALLOCATED(array->value, reader->error);
}

static double rounding_of(const stg_vtk_number *type)
{
    return (type->kind == STG_VTK_REAL && type->bytes == 4 ? FLT_EPSILON : DBL_EPSILON) / 2;
}

/* A solver that broke down writes these, and that is a verdict on it, not on its file. */
static bool parse_non_finite(const char *word, double *value)
{
    const char *bare = word + (*word == '-' || *word == '+');
    const bool infinite = strcasecmp(bare, "inf") == 0 || strcasecmp(bare, "infinity") == 0;
    *value = !infinite ? NAN : *word == '-' ? -INFINITY : INFINITY;
    return infinite || strncasecmp(bare, "nan", 3) == 0;
}

static int significant_digits(const char *number)
{
    int digits = 0;
    for (const char *c = number + strspn(number, "+-0."); *c && *c != 'e' && *c != 'E'; c++)
        digits += *c != '.';
    return digits;
}

stg_status stg_vtk_text_numbers(stg_vtk_reader *reader, stg_vtk_span *text,
                                const stg_vtk_number *type, double count, stg_vtk_array *array)
{
    if (count > (double)(text->end - text->at))
        return STG_REFUSE(reader->error, "the file is too short for %.0f numbers", count);
    STG_PROPAGATE(stg_vtk_reserve(reader, count, array));
    int digits = 6; /* as %g writes, which drops the zeros at the end */
    for (size_t i = 0; i < array->count; i++) {
        const stg_vtk_word word = stg_vtk_next_word(text);
        if (!stg_parse_number(word.text, &array->value[i]) &&
            !parse_non_finite(word.text, &array->value[i]))
            return *word.text ? STG_REFUSE(reader->error, "number %zu of %zu is '%.40s'", i + 1,
                                           array->count, word.text)
                              : STG_REFUSE(reader->error, "the file ends after %zu of %zu numbers",
                                           i, array->count);
        const int own = significant_digits(word.text);
        digits = own > digits ? own : digits;
    }
    array->rounding = rounding_of(type) + (type->kind == STG_VTK_REAL ? 5 * pow(10, -digits) : 0);
    return STG_OK;
}

uint64_t stg_vtk_bits(const uint8_t *bytes, int size, bool big_endian)
{
    uint64_t bits = 0;
    for (int i = 0; i < size; i++)
        bits = bits << 8 | bytes[big_endian ? i : size - 1 - i];
    return bits;
}

static double value_of(uint64_t bits, const stg_vtk_number *type)
{
    if (type->kind == STG_VTK_REAL) {
        double wide = 0;
        float narrow = 0;
        memcpy(&wide, &bits, sizeof wide);
        memcpy(&narrow, &(uint32_t){(uint32_t)bits}, sizeof narrow);
        return type->bytes == 8 ? wide : narrow;
    }
    const uint64_t sign = UINT64_C(1) << (8 * type->bytes - 1);
    const bool negative = type->kind == STG_VTK_SIGNED && bits & sign;
    return negative ? -(double)(2 * sign - bits) : (double)bits;
}

void stg_vtk_unpack(const void *packed, const stg_vtk_number *type, bool big_endian,
                    stg_vtk_array *array)
{
    /* From the end, so that no double covers a number that is still packed. */
    const uint8_t *bytes = packed;
    for (size_t i = array->count; i-- > 0;)
        array->value[i] =
            value_of(stg_vtk_bits(bytes + i * (size_t)type->bytes, type->bytes, big_endian), type);
    array->rounding = rounding_of(type);
}
