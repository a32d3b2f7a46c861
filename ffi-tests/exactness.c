// The transforms, against Gauss's rule and Jacobi's recurrence.
// The Rust tests hold the library to a big-integer oracle. These go wherever a C compiler does.
#include "harness.h"

// So few points go to the direct transform at the first order. At the second, images go to
// the separable transform, and outlines and loose points to the gridded one.
enum { DIRECT_ORDER = 12, HIGH_ORDER = 200 };
enum { WIDTH = 3, HEIGHT = 2, CHANNELS = 3, POINTS = 50, MOST_NODES = HIGH_ORDER / 2 + 1 };

// Of the source's norm, as the manual promises.
static const double BOUND = 1e-13;

static int order;
static double nodes[MOST_NODES], weights[MOST_NODES];

// The reference is slow, so at the high order it takes only some m, with every n.
static bool is_checked(int m) {
    return order == DIRECT_ORDER || m < 2 || m % 47 == 0 || m > order - 2;
}

#define EACH_MOMENT(n, m)                                                                          \
    for (int m = 0; m <= order; m++)                                                               \
        for (int n = m; n <= order && is_checked(m); n += 2)

// With this many nodes on [0, 1], the rule is exact for polynomials of the order.
static int node_count(void) {
    return order / 2 + 1;
}

static void set_order(int to) {
    order = to;
    int count = node_count();
    for (int at = 0; at < count; at++) {
        double x = cos(M_PI * (at + 0.75) / (count + 0.5)), slope = 1;
        for (int turn = 0; turn < 6; turn++) {
            double value = 1, before = 0;
            for (int k = 1; k <= count; k++) {
                double next = ((2 * k - 1) * x * value - (k - 1) * before) / k;
                before = value, value = next;
            }
            slope = count * (before - x * value) / ((1 - x) * (1 + x));
            x -= value / slope;
        }
        nodes[at] = (1 - x) / 2;
        weights[at] = 1 / ((1 - x) * (1 + x) * slope * slope);
    }
}

// Adds `weight` times conj V(n,m) at z to sums[n], for each n.
static void add_point(double complex z, double weight, int m, double complex *sums) {
    double complex factor = weight / sqrt(M_PI);
    for (int power = 0; power < m; power++)
        factor *= conj(z);
    double t = 2 * (creal(z) * creal(z) + cimag(z) * cimag(z)) - 1, value = 1, before = 0;
    for (int n = m; n <= order; n += 2) {
        sums[n] += sqrt(n + 1) * value * factor;
        int k = (n - m) / 2, lead = 2 * (k + 1) * (k + m + 1) * n;
        double next = n == 0 ? t
                             : ((n + 1) * (n * (n + 2) * t - m * m) * value -
                                2 * k * (k + m) * (n + 2) * before) /
                                   lead;
        before = value, value = next;
    }
}

// Z(n,m) is at [m][n].
typedef double complex table[HIGH_ORDER + 1][HIGH_ORDER + 1];

// The moments of the parallelogram with this corner and these sides, in the unit disk.
static void integrate(double complex corner, double complex u, double complex v, table sums) {
    double area = fabs(cimag(conj(u) * v));
    memset(sums, 0, sizeof(table));
    for (int m = 0; m <= order; m++)
        for (int i = 0; i < node_count() && is_checked(m); i++)
            for (int j = 0; j < node_count(); j++)
                add_point(corner + nodes[i] * u + nodes[j] * v, area * weights[i] * weights[j], m,
                          sums[m]);
}

static table pixel_moments[HEIGHT][WIDTH];

static double shade(int64_t x, int64_t y, int64_t channel) {
    return (double)(1 + (37 * x + 101 * y + 53 * channel + 29 * x * y) % 97);
}

// Each pixel of the small image becomes a square of pixels, which leaves the moments as they are.
static void check_image(const zernex_plan *plan, int64_t scale, int32_t channels) {
    image source = blank_image(ZERNEX_U8, WIDTH * scale, HEIGHT * scale, channels);
    for (int64_t y = 0; y < HEIGHT * scale; y++)
        for (int64_t x = 0; x < WIDTH * scale; x++)
            for (int32_t channel = 0; channel < channels; channel++)
                set_sample(source, x, y, channel, shade(x / scale, y / scale, channel));
    zernex_moments *moments = moments_of(plan, source);
    for (int32_t channel = 0; channel < channels; channel++) {
        EACH_MOMENT(n, m) {
            double complex wanted = 0;
            double energy = 0;
            for (int at = 0; at < WIDTH * HEIGHT; at++) {
                double value = shade(at % WIDTH, at / WIDTH, channel);
                wanted += value * pixel_moments[at / WIDTH][at % WIDTH][m][n];
                energy += value * value;
            }
            NEAR(moment(moments, channel, n, m), wanted,
                 BOUND * sqrt(energy) * 2 / hypot(WIDTH, HEIGHT));
        }
    }
    zernex_moments_free(moments);
    free(source.pixels);
}

static void check_images(void) {
    double side = 2 / hypot(WIDTH, HEIGHT);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            integrate(side * CMPLX(x - WIDTH / 2.0, y - HEIGHT / 2.0), side, CMPLX(0, side),
                      pixel_moments[y][x]);
    zernex_plan *plan = new_plan(order, 2);
    check_image(plan, 1, 1);
    check_image(plan, 1, CHANNELS);
    check_image(plan, 67, 1);
    check_image(plan, 67, CHANNELS);
    zernex_plan_free(plan);
}

static void check_polygon(void) {
    const double complex corner = CMPLX(-0.75, -0.5), u = CMPLX(1.125, -0.375),
                         v = CMPLX(0.375, 1.25);
    static table wanted;
    integrate(corner, u, v, wanted);
    zernex_shape *shape;
    OK(zernex_shape_new(&shape));
    double complex ring[] = {corner, corner + u, corner + u + v, corner + v};
    OK(zernex_shape_add_ring(shape, (double *)ring, COUNT(ring), ZERNEX_RING_OUTER, 1));
    zernex_plan *plan = new_plan(order, 2);
    OK(zernex_plan_set_disk(plan, 0, 0, 1));
    OK(zernex_plan_set_tolerance(plan, 0));
    const int32_t methods[] = {ZERNEX_METHOD_EXACT, ZERNEX_METHOD_EDGE_QUADRATURE};
    for (size_t at = 0; at < COUNT(methods); at++) {
        zernex_moments *moments;
        OK(zernex_plan_set_method(plan, methods[at]));
        OK(zernex_shape_moments(plan, shape, &moments));
        EACH_MOMENT(n, m) {
            NEAR(moment(moments, 0, n, m), wanted[m][n], BOUND * sqrt(cimag(conj(u) * v)));
        }
        zernex_moments_free(moments);
    }
    zernex_plan_free(plan);
    zernex_shape_free(shape);
}

static double complex coefficient(int n, int m) {
    return CMPLX(cos(n + 3 * m), m ? sin(2 * n + m) : 0);
}

static void check_reconstruction(void) {
    size_t count = zernex_moment_count(order), index;
    double complex *coefficients = allocate(count * sizeof *coefficients), points[POINTS];
    EACH_MOMENT(n, m) {
        OK(zernex_moment_index(n, m, &index));
        coefficients[index] = coefficient(n, m);
    }
    for (int at = 0; at < POINTS; at++)
        points[at] = sqrt((at + 0.5) / POINTS) * cexp(CMPLX(0, 2.4 * at));
    zernex_plan *plan = new_plan(order, 2);
    zernex_moments *moments;
    double values[POINTS];
    OK(zernex_moments_new(order, 1, (double *)coefficients, 2 * count, &moments));
    OK(zernex_reconstruct_points(plan, moments, (double *)points, POINTS, values, POINTS));
    static table basis;
    for (int at = 0; at < POINTS; at++) {
        double wanted = 0, size = 0;
        memset(basis, 0, sizeof basis);
        EACH_MOMENT(n, m) {
            if (n == m)
                add_point(points[at], 1, m, basis[m]);
            wanted += (m ? 2 : 1) * creal(coefficient(n, m) * conj(basis[m][n]));
            size += (m ? 2 : 1) * cabs(coefficient(n, m) * basis[m][n]);
        }
        NEAR(values[at], wanted, BOUND * size);
    }
    zernex_moments_free(moments);
    zernex_plan_free(plan);
    free(coefficients);
}

static void check_at(int some_order) {
    set_order(some_order);
    check_images();
    check_polygon();
    check_reconstruction();
}

static void the_direct_transform_is_exact(void) {
    check_at(DIRECT_ORDER);
}

static void the_separable_and_gridded_transforms_are_exact(void) {
    check_at(HIGH_ORDER);
}

int main(void) {
    RUN(the_direct_transform_is_exact);
    RUN(the_separable_and_gridded_transforms_are_exact);
    return finish();
}
