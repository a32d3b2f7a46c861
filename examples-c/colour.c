/* A colour image: complex moments for each channel, and quaternion moments for the three as one. */
#include "check.h"

int main(void) {
    /* Blue, green, red and alpha, as many screens and cameras store them. */
    const uint8_t bgra[2][2][4] = {
        {{0, 0, 255, 255}, {0, 200, 0, 255}},
        {{150, 0, 0, 255}, {30, 60, 90, 255}},
    };
    /* Start at red and step backwards, to read red, green and blue with no copy. */
    const zernex_layout layout = {.sample_type = ZERNEX_U8,
                                  .width = 2,
                                  .height = 2,
                                  .channels = 3,
                                  .offset = 2,
                                  .x_stride = sizeof bgra[0][0],
                                  .y_stride = sizeof bgra[0],
                                  .channel_stride = -1};

    zernex_plan *plan;
    zernex_moments *moments;
    check(zernex_plan_new(10, &plan));
    check(zernex_raster_moments(plan, bgra, sizeof bgra, &layout, &moments));

    const char *names[] = {"red", "green", "blue"};
    for (int channel = 0; channel < 3; channel++) {
        double z[2];
        check(zernex_moments_get(moments, channel, 1, 1, z, 2));
        printf("%s: Z(1,1) = %.4f %+.4fi\n", names[channel], z[0], z[1]);
    }
    for (int m = -1; m <= 1; m += 2) {
        double q[4];
        check(zernex_moments_get_quaternion(moments, 1, m, q, 4));
        printf("QZ(1,%d) = %.4f %+.4fi %+.4fj %+.4fk\n", m, q[0], q[1], q[2], q[3]);
    }

    zernex_moments_free(moments);
    zernex_plan_free(plan);
    return 0;
}
