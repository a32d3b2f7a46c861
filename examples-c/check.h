#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>
#include <zernex.h>

/* The examples' error handling: print the library's message and stop. */
static inline void check(zernex_status status) {
    if (status != ZERNEX_OK) {
        fprintf(stderr, "zernex: %s\n", zernex_last_error());
        exit(EXIT_FAILURE);
    }
}

#endif
