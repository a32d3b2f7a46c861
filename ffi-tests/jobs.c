#include "jobs.h"

enum { OBJECT_SIDE = 16 };

static const char *const NAMES[JOB_KINDS] = {
    "raster", "inscribed disk", "enclosing disk", "Algorithm 1",  "pixel centres",
    "shape",  "labels",         "intensities",    "CellProfiler", "mahotas",
    "stack",  "reconstruction", "pixel averages", "points",       "distances"};

static zernex_moments *some_moments(int32_t order) {
    zernex_plan *plan = new_plan(order, 1);
    image small = noise_image(ZERNEX_U8, 5, 5, 1);
    zernex_moments *moments = moments_of(plan, small);
    zernex_plan_free(plan);
    free(small.pixels);
    return moments;
}

job new_job(job_kind kind, int32_t order, int64_t side, int32_t threads) {
    job work = {.kind = kind, .name = NAMES[kind], .plan = new_plan(order, threads)};
    size_t area = (size_t)(side * side);
    work.pixels = noise_image(ZERNEX_U8, side, side, 1);
    if (kind >= RECONSTRUCTION_JOB)
        work.moments = some_moments(order);
    switch (kind) {
    case CLIPPED_JOB:
        OK(zernex_plan_set_disk_rule(work.plan, ZERNEX_DISK_INSCRIBED));
        break;
    case ENCLOSED_JOB:
        OK(zernex_plan_set_disk_rule(work.plan, ZERNEX_DISK_ENCLOSING));
        break;
    case EDGE_QUADRATURE_JOB:
        OK(zernex_plan_set_method(work.plan, ZERNEX_METHOD_EDGE_QUADRATURE));
        break;
    case PIXEL_CENTER_JOB:
        OK(zernex_plan_set_method(work.plan, ZERNEX_METHOD_PIXEL_CENTER));
        break;
    case SHAPE_JOB:
        work.shape = new_star(area / 4);
        break;
    case LABEL_JOB:
    case INTENSITY_JOB:
    case CELLPROFILER_JOB:
        work.labels = grid_of_labels(side / OBJECT_SIDE, side / OBJECT_SIDE, OBJECT_SIDE);
        break;
    case MAHOTAS_JOB:
        work.output = allocate(8 * zernex_moment_count(order));
        break;
    case AVERAGE_JOB:
        OK(zernex_plan_set_sampling(work.plan, ZERNEX_SAMPLING_AVERAGE));
        OK(zernex_plan_set_disk(work.plan, (double)side / 2, (double)side / 2, (double)side / 2));
        break;
    case POINTS_JOB:
        work.count = area;
        work.input = allocate(16 * area);
        work.output = allocate(8 * area);
        for (size_t at = 0; at < 2 * area; at++)
            ((double *)work.input)[at] = 5 * fmod((double)at * M_SQRT2, 1);
        break;
    case DISTANCE_JOB:
        work.count = (size_t)side;
        work.input = allocate(work.count * sizeof work.moments);
        work.output = allocate(8 * area);
        for (size_t at = 0; at < work.count; at++)
            ((zernex_moments **)work.input)[at] = work.moments;
        break;
    default:
        break;
    }
    return work;
}

static zernex_status call(const job *work, zernex_moments **moments, zernex_batch **batch) {
    const zernex_plan *plan = work->plan;
    image pixels = work->pixels, labels = work->labels;
    size_t count = work->count;
    switch (work->kind) {
    case SHAPE_JOB:
        return zernex_shape_moments(plan, work->shape, moments);
    case LABEL_JOB:
        return zernex_label_moments(plan, RASTER(labels), NULL, 0, NULL, batch);
    case INTENSITY_JOB:
        return zernex_label_moments(plan, RASTER(labels), RASTER(pixels), batch);
    case CELLPROFILER_JOB:
        return zernex_cellprofiler_moments(plan, RASTER(labels), RASTER(pixels), batch);
    case MAHOTAS_JOB:
        return zernex_mahotas_features(plan, RASTER(pixels), (double)pixels.layout.width / 2, NULL,
                                       work->output, zernex_moment_count(zernex_plan_order(plan)));
    case STACK_JOB:
        pixels.layout =
            (zernex_layout){ZERNEX_U8, OBJECT_SIDE, OBJECT_SIDE, 1, 0, 1, OBJECT_SIDE, 1};
        return zernex_stack_moments(plan, RASTER(pixels), pixels.size / (OBJECT_SIDE * OBJECT_SIDE),
                                    OBJECT_SIDE * OBJECT_SIDE, batch);
    case RECONSTRUCTION_JOB:
    case AVERAGE_JOB:
        return zernex_reconstruct(plan, work->moments, RASTER(pixels));
    case POINTS_JOB:
        return zernex_reconstruct_points(plan, work->moments, work->input, count, work->output,
                                         count);
    case DISTANCE_JOB:
        return zernex_distance_matrix(plan, work->input, count, ZERNEX_FEATURE_INVARIANT,
                                      work->output, count * count);
    default:
        return zernex_raster_moments(plan, RASTER(pixels), moments);
    }
}

zernex_status run_job(job *work) {
    zernex_moments *moments = NULL;
    zernex_batch *batch = NULL;
    zernex_status status = call(work, &moments, &batch);
    CHECK(status == ZERNEX_OK || (!moments && !batch));
    if (batch)
        status = zernex_batch_get(batch, zernex_batch_count(batch) - 1, &moments);
    int64_t middle = work->pixels.layout.width / 2;
    work->witness = moments        ? creal(moment(moments, 0, 4, 0))
                    : work->output ? work->output[2]
                                   : get_sample(work->pixels, middle, middle, 0);
    zernex_moments_free(moments);
    zernex_batch_free(batch);
    return status;
}

void free_job(job *work) {
    zernex_plan_free(work->plan);
    zernex_shape_free(work->shape);
    zernex_moments_free(work->moments);
    free(work->pixels.pixels);
    free(work->labels.pixels);
    free(work->input);
    free(work->output);
}
