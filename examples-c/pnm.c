#include "pnm.h"

#include <ctype.h>
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char TOO_SHORT[] = "the file ends before its last pixel";
static const char NO_MEMORY[] = "the image does not fit in memory";

typedef struct cursor {
    const unsigned char *next, *end;
} cursor;

static size_t remaining(const cursor *at) {
    return (size_t)(at->end - at->next);
}

static void skip_comment(cursor *at) {
    if (remaining(at) && *at->next == '#')
        while (remaining(at) && *at->next != '\n' && *at->next != '\r')
            at->next++;
}

static bool read_number(cursor *at, size_t *number) {
    for (skip_comment(at); remaining(at) && isspace(*at->next); skip_comment(at))
        at->next++;
    const unsigned char *first = at->next;
    for (*number = 0; remaining(at) && isdigit(*at->next); at->next++) {
        if (*number > (SIZE_MAX - 9) / 10)
            return false;
        *number = *number * 10 + (size_t)(*at->next - '0');
    }
    return at->next > first && (!remaining(at) || isspace(*at->next) || *at->next == '#');
}

static const char *read_header(cursor *at, pnm_image *image) {
    size_t maximum;
    if (!read_number(at, &image->width) || !read_number(at, &image->height) ||
        !read_number(at, &maximum))
        return "the header does not give a width, a height and a maximum value";
    if (image->width == 0 || image->height == 0)
        return "the width or the height is 0";
    if (maximum < 1 || maximum > UINT16_MAX)
        return "the maximum value is not between 1 and 65535";
    image->maximum = (unsigned)maximum;
    /* Dividing cannot overflow, and refuses a false size before memory is taken for it. */
    if (remaining(at) / image->channels / image->width < image->height)
        return TOO_SHORT;
    return NULL;
}

static size_t sample_bytes(const pnm_image *image) {
    return image->maximum > UINT8_MAX ? 2 : 1;
}

static const char *find_raw_samples(cursor *at, const pnm_image *image) {
    const size_t size = pnm_sample_count(image) * sample_bytes(image);
    skip_comment(at);
    if (remaining(at) <= size)
        return TOO_SHORT;
    /* One white-space byte ends the header, but some Windows programs write two. */
    at->next += remaining(at) == size + 2 && memcmp(at->next, "\r\n", 2) == 0 ? 2 : 1;
    return NULL;
}

static const char *read_samples(cursor *at, bool raw, pnm_image *image) {
    for (size_t i = 0; i < pnm_sample_count(image); i++) {
        size_t value = 0;
        if (raw)
            for (size_t byte = 0; byte < sample_bytes(image); byte++)
                value = value << 8 | *at->next++;
        else if (!read_number(at, &value))
            return remaining(at) ? "a sample is not a whole number" : TOO_SHORT;
        if (value > image->maximum)
            return "a sample is above the header's maximum value";
        image->samples[i] = (uint16_t)value;
    }
    return NULL;
}

static const char *parse(cursor at, bool raw, pnm_image *image) {
    const char *failure = read_header(&at, image);
    if (!failure && raw)
        failure = find_raw_samples(&at, image);
    if (failure)
        return failure;
    image->samples = calloc(pnm_sample_count(image), sizeof *image->samples);
    return image->samples ? read_samples(&at, raw, image) : NO_MEMORY;
}

static const char *read_rest(FILE *file, unsigned char **bytes, size_t *size) {
    for (size_t capacity = 1 << 16; !feof(file); capacity *= 2) {
        unsigned char *grown = capacity > *size ? realloc(*bytes, capacity) : NULL;
        if (!grown)
            return NO_MEMORY;
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity - *size, file);
        if (ferror(file))
            return strerror(errno);
    }
    return NULL;
}

static const char *read_file(FILE *file, pnm_image *image) {
    const int kind = getc(file) == 'P' ? getc(file) : EOF;
    if (ferror(file))
        return strerror(errno);
    if (kind != '2' && kind != '3' && kind != '5' && kind != '6')
        return "not a PGM or PPM file (the zernex command reads PNG, JPEG, TIFF, BMP and PBM)";
    image->channels = kind == '3' || kind == '6' ? 3 : 1;

    unsigned char *bytes = NULL;
    size_t size = 0;
    const char *failure = read_rest(file, &bytes, &size);
    if (!failure)
        failure = parse((cursor){bytes, bytes + size}, kind >= '5', image);
    free(bytes);
    return failure;
}

const char *pnm_read(const char *path, pnm_image *image) {
    *image = (pnm_image){0};
    FILE *file = fopen(path, "rb");
    if (!file)
        return strerror(errno);
    const char *failure = read_file(file, image);
    fclose(file);
    if (failure) {
        free(image->samples);
        image->samples = NULL;
    }
    return failure;
}

const char *pnm_write(const char *path, const pnm_image *image) {
    FILE *file = fopen(path, "wb");
    if (!file)
        return strerror(errno);
    fprintf(file, "P%d\n%zu %zu\n%u\n", image->channels == 3 ? 6 : 5, image->width, image->height,
            image->maximum);
    for (size_t i = 0; i < pnm_sample_count(image); i++) {
        if (sample_bytes(image) == 2)
            putc(image->samples[i] >> 8, file);
        putc(image->samples[i] & 0xff, file);
    }
    const bool failed = ferror(file);
    return fclose(file) != 0 || failed ? strerror(errno) : NULL;
}
