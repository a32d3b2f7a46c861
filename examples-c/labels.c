/* Every object of a label image, each in its own disk, as one table of features. */
#include "check.h"

#include <inttypes.h>

int main(void) {
    /* Objects 3 and 7 are one shape at two angles, so their features agree. */
    const uint32_t image[4][8] = {
        {3, 0, 0, 7, 7, 7, 0, 0},
        {3, 0, 0, 7, 0, 0, 0, 0},
        {3, 3, 0, 0, 0, 0, 500, 500},
        {0, 0, 0, 0, 0, 0, 500, 500},
    };
    const zernex_layout layout = {.sample_type = ZERNEX_U32,
                                  .width = 8,
                                  .height = 4,
                                  .channels = 1,
                                  .x_stride = sizeof image[0][0],
                                  .y_stride = sizeof image[0]};

    zernex_plan *plan;
    zernex_batch *batch;
    check(zernex_plan_new(3, &plan));
    /* NULL measures the shapes alone; an intensity image would go there. */
    check(zernex_label_moments(plan, image, sizeof image, &layout, NULL, 0, NULL, &batch));

    size_t rows = zernex_batch_count(batch), columns;
    check(zernex_batch_feature_count(batch, ZERNEX_FEATURE_MAGNITUDE, &columns));
    int64_t *labels = calloc(rows, sizeof *labels);
    zernex_disk *disks = calloc(rows, sizeof *disks);
    double *table = calloc(rows * columns, sizeof *table);
    /* These calls refuse NULL, so they also report a failed allocation. */
    check(zernex_batch_copy_labels(batch, labels, rows));
    check(zernex_batch_copy_disks(batch, disks, rows));
    check(zernex_batch_copy_features(batch, ZERNEX_FEATURE_MAGNITUDE, table, rows * columns));

    for (size_t row = 0; row < rows; row++) {
        printf("label %3" PRId64 " at (%.2f, %.2f):", labels[row], disks[row].center_x,
               disks[row].center_y);
        for (size_t column = 0; column < columns; column++)
            printf(" %.5f", table[row * columns + column]);
        printf("\n");
    }

    free(table);
    free(disks);
    free(labels);
    zernex_batch_free(batch);
    zernex_plan_free(plan);
    return 0;
}
