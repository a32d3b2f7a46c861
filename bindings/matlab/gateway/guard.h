/* Both hosts deliver Ctrl-C as a C++ exception, which must not unwind through the library. */
#ifndef ZERNEX_GUARD_H
#define ZERNEX_GUARD_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Runs the function. If it throws, holds the exception and returns false. */
bool run_guarded(void (*function)(void *), void *argument);

/* Throws the held exception, if there is one. */
void throw_held_exception(void);

#ifdef __cplusplus
}
#endif

#endif
