/* What the gateway's files share. It converts arrays and calls the library, and computes nothing.
 */
#ifndef ZERNEX_GATEWAY_H
#define ZERNEX_GATEWAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "mex.h"
#include "zernex.h"

#define LENGTH(array) (sizeof(array) / sizeof(array)[0])

/* call.c: the arguments, handles and errors of the current call.
 * An error does not return, so handles are made in slots that the call owns and frees. */

void begin_call(int count, const mxArray *arguments[]);
void end_call(void);
const mxArray *next_argument(void);
void refuse(const char *format, ...);
void check(zernex_status status);
zernex_moments **moments_slot(void);
zernex_shape **shape_slot(void);
zernex_batch **batch_slot(void);
void free_newest_slot(void);
/* Never NULL. The host frees it when the call ends. */
void *scratch(size_t count, size_t size);

/* arguments.c: from the host's arrays. `name` is what an error calls the argument. */

typedef struct {
    const char *name;
    int32_t value;
} Choice;

typedef struct {
    void *pixels;
    size_t size;
    zernex_layout layout;
    size_t count; /* images along the fourth dimension */
} Raster;

typedef struct {
    int64_t rows, columns;
} Extent;

bool is_omitted(const mxArray *array);
int32_t read_choice(const mxArray *array, const char *name, const Choice *choices, size_t count);
double read_number(const mxArray *array, const char *name);
int64_t whole_number(double value, const char *name, double lowest, double highest);
int32_t read_int32(const mxArray *array, const char *name);
const double *read_numbers(const mxArray *array, const char *name);
const double *read_vector(const mxArray *array, const char *name, size_t length);
const double *read_rows(const mxArray *array, const char *name, size_t columns);
const double *read_complex(const mxArray *array, const char *name);
const mxArray *read_field(const mxArray *array, const char *name, size_t index, const char *field);
Raster read_stack(const mxArray *array, const char *name);
Raster read_raster(const mxArray *array, const char *name);
Extent read_extent(const mxArray *array, const char *name);

/* outputs.c: to the host's arrays. */

mxArray *new_array(size_t rows, size_t columns, size_t pages, mxClassID class_id);
mxArray *from_rows(const double *values, size_t rows, size_t columns);
mxArray *from_complex(const double *re_im, size_t rows, size_t columns);
mxArray *new_structs(size_t count, const char **fields, size_t field_count);

/* plans.c */

zernex_plan *read_plan(void);
void free_plans(void);

/* progress.c */

void watch_progress(zernex_plan *plan, const mxArray *function);
bool progress_is_running(void);
void raise_progress_failure(void);

/* results.c: a result is a plain struct, so that it can be saved and sent to workers. */

const zernex_moments *read_result(const mxArray *results, const char *name, size_t index);
const zernex_moments *read_one_result(const mxArray *result, const char *name);
size_t count_results(const mxArray *results, const char *name);
mxArray *from_moments(const zernex_moments *moments);
mxArray *from_batch(const zernex_batch *batch, const mxArray *labels);
mxArray *batch_labels(const zernex_batch *batch, const mxArray *labels);

/* shapes.c */

const zernex_shape *const *read_shapes(const mxArray *shapes);

/* The commands. Each takes its arguments in order and returns one array. */

mxArray *polygon_command(void), *mesh_command(void), *outline_command(void), *combine_command(void);

mxArray *moments_command(void), *tile_moments_command(void), *shape_moments_command(void),
    *label_moments_command(void), *cellprofiler_command(void), *mahotas_command(void);

mxArray *reconstruct_command(void), *reconstruct_points_command(void),
    *reconstruction_error_command(void);

mxArray *from_values_command(void), *from_quaternions_command(void), *coefficient_command(void),
    *quaternion_command(void), *quaternions_command(void);

mxArray *features_command(void), *distance_command(void), *distance_matrix_command(void),
    *add_command(void), *rotate_command(void), *align_command(void);

mxArray *index_command(void), *indices_command(void), *quaternion_indices_command(void),
    *radial_command(void), *basis_command(void);

#endif
