// Load, compute and unload. This program is not linked with the library.
#include "harness.h"

#include <dlfcn.h>
#include <pthread.h>

#define LIBRARY "libzernex.so.1"
#define LOAD(name)                                                                                 \
    __typeof__(zernex_##name) *name;                                                               \
    CHECK(*(void **)&name = dlsym(library, "zernex_" #name))

static void *load_compute_unload(void *unused) {
    void *library = dlopen(LIBRARY, RTLD_NOW | RTLD_LOCAL);
    CHECK(library);
    LOAD(plan_new);
    LOAD(plan_set_threads);
    LOAD(plan_free);
    LOAD(raster_moments);
    LOAD(moments_get);
    LOAD(moments_free);
    zernex_plan *plan;
    zernex_moments *moments;
    double value[2];
    CHECK(plan_new(150, &plan) == ZERNEX_OK && plan_set_threads(plan, 3) == ZERNEX_OK);
    zernex_layout constant = {ZERNEX_U8, 300, 300, 1, 0, 0, 0, 0};
    CHECK(raster_moments(plan, &(uint8_t){1}, 1, &constant, &moments) == ZERNEX_OK);
    CHECK(process_status("Threads") >= 3);
    CHECK(moments_get(moments, 0, 0, 0, value, 2) == ZERNEX_OK);
    NEAR(value[0], 2 / sqrt(M_PI), 1e-13);
    CHECK(moments_get(moments, 0, 1, 0, value, 2) == ZERNEX_ERROR_INVALID_ARGUMENT);
    moments_free(moments);
    plan_free(plan);
    CHECK(dlclose(library) == 0);
    return unused;
}

static void a_hundred_loads_leave_no_thread(void) {
    CHECK(!dlopen(LIBRARY, RTLD_NOW | RTLD_NOLOAD));
    for (int turn = 0; turn < (is_slow_run() ? 1 : 100); turn++) {
        // A thread that ends after dlclose runs whatever destructors the library left it.
        pthread_t thread;
        CHECK(pthread_create(&thread, NULL, load_compute_unload, NULL) == 0);
        CHECK(pthread_join(thread, NULL) == 0);
        load_compute_unload(NULL);
        await_thread_count(1);
    }
}

int main(void) {
    RUN(a_hundred_loads_leave_no_thread);
    return finish();
}
