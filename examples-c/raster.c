/* The moments of a grey image, and the image back from them. */
#include "check.h"

enum { WIDTH = 6, HEIGHT = 7 };

int main(void) {
    const uint8_t letter[HEIGHT][WIDTH] = {
        {0, 0, 0, 0, 0, 0}, {0, 9, 9, 9, 9, 0}, {0, 9, 0, 0, 0, 0}, {0, 9, 5, 5, 0, 0},
        {0, 9, 0, 0, 0, 0}, {0, 9, 0, 0, 0, 0}, {0, 0, 0, 0, 0, 0},
    };
    const zernex_layout layout = {.sample_type = ZERNEX_U8,
                                  .width = WIDTH,
                                  .height = HEIGHT,
                                  .channels = 1,
                                  .x_stride = 1,
                                  .y_stride = WIDTH};

    zernex_plan *plan;
    zernex_moments *moments;
    check(zernex_plan_new(300, &plan));
    check(zernex_raster_moments(plan, letter, sizeof letter, &layout, &moments));

    for (int n = 0; n <= 3; n++) {
        for (int m = n % 2; m <= n; m += 2) {
            double z[2];
            check(zernex_moments_get(moments, 0, n, m, z, 2));
            printf("Z(%d,%d) = %9.6f %+.6fi\n", n, m, z[0], z[1]);
        }
    }

    uint8_t again[HEIGHT][WIDTH];
    check(zernex_reconstruct(plan, moments, again, sizeof again, &layout));
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++)
            printf("%d", again[y][x]);
        printf("\n");
    }

    zernex_moments_free(moments);
    zernex_plan_free(plan);
    return 0;
}
