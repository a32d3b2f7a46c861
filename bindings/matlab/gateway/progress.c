/* Calls back into the host during long work, which is also when the host notices Ctrl-C.
 * Whatever goes wrong there cancels the work, and is raised once the library has returned. */
#include "gateway.h"
#include "guard.h"

static bool running, failed;
static mxArray *user_error;

typedef struct {
    mxArray *function;
    double fraction;
} Report;

/* The function, from withPlan.m, returns the error that it caught, or []. */
static void call_host(void *argument) {
    const Report *report = argument;
    mxArray *inputs[] = {report->function, mxCreateDoubleScalar(report->fraction)}, *caught = NULL;
    mexCallMATLAB(1, &caught, 2, inputs, "feval");
    mxDestroyArray(inputs[1]);
    if (mxIsDouble(caught)) {
        mxDestroyArray(caught);
    } else {
        user_error = caught;
    }
}

static int32_t report_progress(double fraction, void *function) {
    if (!failed) {
        Report report = {function, fraction};
        running = true;
        failed = !run_guarded(call_host, &report) || user_error;
        running = false;
    }
    return failed;
}

void watch_progress(zernex_plan *plan, const mxArray *function) {
    check(zernex_plan_set_progress(plan, report_progress, (void *)function));
}

bool progress_is_running(void) {
    return running;
}

void raise_progress_failure(void) {
    if (failed) {
        mxArray *caught = user_error;
        failed = false;
        user_error = NULL;
        end_call();
        throw_held_exception();
        mexCallMATLAB(0, NULL, 1, &caught, "rethrow");
    }
}
