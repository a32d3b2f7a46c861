#include "harness.h"

#include <stdarg.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

// Far longer than any test takes, so that a deadlock fails and does not hang.
enum { WATCHDOG_SECONDS = 600 };

static const char *current_test = "";
static int passed;

void fail(const char *place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fprintf(stderr, "%s: %s failed: ", place, current_test);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    va_end(arguments);
    abort();
}

void check_near(const char *place, double complex got, double complex wanted, double bound) {
    if (!(cabs(got - wanted) <= bound))
        fail(place, "%.17g%+.17gi is not within %g of %.17g%+.17gi", creal(got), cimag(got), bound,
             creal(wanted), cimag(wanted));
}

void run(const char *name, void (*test)(void)) {
    const char *only = getenv("ZERNEX_TEST_ONLY");
    if (only && !strstr(name, only))
        return;
    current_test = name;
    alarm(WATCHDOG_SECONDS);
    test();
    passed++;
}

int finish(void) {
    printf("%d passed, 0 failed\n", passed);
    return 0;
}

bool is_slow_run(void) {
    return getenv("ZERNEX_TEST_SLOW_RUN") != NULL;
}

// SplitMix64.
uint64_t next_random(uint64_t *state) {
    uint64_t bits = *state += 0x9e3779b97f4a7c15u;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9u;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebu;
    return bits ^ bits >> 31;
}

void *allocate(size_t bytes) {
    void *memory = calloc(bytes ? bytes : 1, 1);
    CHECK(memory);
    return memory;
}

int in_child(void (*test)(long), long argument) {
    fflush(NULL);
    pid_t child = fork();
    CHECK(child >= 0);
    if (child == 0) {
        alarm(WATCHDOG_SECONDS / 2);
        test(argument);
        _exit(0);
    }
    int status;
    CHECK(waitpid(child, &status, 0) == child);
    return status;
}

long process_status(const char *field) {
    FILE *file = fopen("/proc/self/status", "r");
    CHECK(file);
    char line[256];
    long value = -1;
    while (fgets(line, sizeof line, file))
        if (!strncmp(line, field, strlen(field)) && line[strlen(field)] == ':')
            value = atol(line + strlen(field) + 1);
    fclose(file);
    CHECK(value >= 0);
    return value;
}

void await_thread_count(long count) {
    for (int tries = 0; process_status("Threads") != count; tries++) {
        CHECK(tries < 10000);
        nanosleep(&(struct timespec){.tv_nsec = 1000000}, NULL);
    }
}
