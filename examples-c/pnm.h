/* PGM and PPM files, plain or raw, of up to 16 bits. */
#ifndef PNM_H
#define PNM_H

#include <stddef.h>
#include <stdint.h>

typedef struct pnm_image {
    size_t width, height, channels;
    unsigned maximum;
    uint16_t *samples; /* row after row, channels interleaved; the caller frees it */
} pnm_image;

static inline size_t pnm_sample_count(const pnm_image *image) {
    return image->width * image->height * image->channels;
}

/* Both return NULL, or the reason for a failure. */
const char *pnm_read(const char *path, pnm_image *image);
const char *pnm_write(const char *path, const pnm_image *image);

#endif
