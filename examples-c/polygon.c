/* The invariants of a polygon with a hole, which keep their values as it moves, turns or grows. */
#include "check.h"

enum { ORDER = 4, COUNT = (ORDER + 2) * (ORDER + 2) / 4 };

int main(void) {
    /* x and y of each vertex. A ring may be wound either way, and closed or not. */
    const double plate[] = {0, 0, 8, 0, 8, 6, 0, 6};
    const double hole[] = {1, 1, 4, 1, 1, 5};

    zernex_shape *shape;
    check(zernex_shape_new(&shape));
    check(zernex_shape_add_ring(shape, plate, 4, ZERNEX_RING_OUTER, 1.0));
    check(zernex_shape_add_ring(shape, hole, 3, ZERNEX_RING_HOLE, 1.0));

    zernex_plan *plan;
    zernex_moments *moments;
    check(zernex_plan_new(ORDER, &plan));
    check(zernex_shape_moments(plan, shape, &moments));

    zernex_disk disk;
    check(zernex_moments_disk(moments, &disk));
    printf("centre (%.6f, %.6f), radius %.6f\n", disk.center_x, disk.center_y, disk.radius);

    int32_t n[COUNT], m[COUNT];
    double invariants[COUNT];
    check(zernex_moment_indices(ORDER, n, m, COUNT));
    check(zernex_moments_copy_features(moments, ZERNEX_FEATURE_INVARIANT, invariants, COUNT));
    for (int i = 0; i < COUNT; i++)
        printf("|Z(%d,%d)| / |Z(0,0)| = %.6f\n", n[i], m[i], invariants[i]);

    zernex_moments_free(moments);
    zernex_plan_free(plan);
    zernex_shape_free(shape);
    return 0;
}
