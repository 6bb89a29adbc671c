#include "series/periodogram.h"

#include "core/error.h"
#include "core/fft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Both of these overwrite coefficients that they have already read. */
static void plain_power(double *buffer, size_t count, size_t length)
{
    for (size_t j = 1; j <= count; j++)
        buffer[j] = (buffer[2 * j] * buffer[2 * j] + buffer[2 * j + 1] * buffer[2 * j + 1]) /
                    (double)length;
}

/* Multiplying by 1 - cos(2 pi t / length), whose mean square is 3/2, takes from each coefficient
 * half of each neighbour. The mean is left out. */
static void hann_power(double *buffer, size_t count, size_t length)
{
    if (length % 2 == 1) { /* the coefficient past the last is the last one's conjugate */
        buffer[2 * count + 2] = buffer[2 * count];
        buffer[2 * count + 3] = -buffer[2 * count + 1];
    }
    double real_before = 0, imaginary_before = 0;
    for (size_t j = 1; j <= count; j++) {
        const double real = buffer[2 * j] - (real_before + buffer[2 * j + 2]) / 2;
        const double imaginary = buffer[2 * j + 1] - (imaginary_before + buffer[2 * j + 3]) / 2;
        real_before = buffer[2 * j];
        imaginary_before = buffer[2 * j + 1];
        buffer[j] = (real * real + imaginary * imaginary) / (1.5 * (double)length);
    }
}

selfsim_status ss_periodogram_make(const double *x, size_t n, ss_taper taper,
                                   ss_periodogram *periodogram, selfsim_error *error)
{
    const size_t length = n <= SS_EXACT_PERIODOGRAM ? n : ss_fft_length_at_most(n);
    const size_t count = (length - 1) / 2;
    double *buffer = ss_fft_buffer(length + 1);
    if (!buffer)
        return SS_NO_MEMORY(error);
    memcpy(buffer, x, length * sizeof *x);
    const selfsim_status status = ss_fft_forward(buffer, length, error);
    if (status != SELFSIM_OK) {
        free(buffer);
        return status;
    }
    (taper == SS_HANN_TAPER ? hann_power : plain_power)(buffer, count, length);
    buffer[0] = 0;
    double *shrunk = realloc(buffer, (count + 1) * sizeof *buffer);
    *periodogram = (ss_periodogram){shrunk ? shrunk : buffer, count, length};
    return SELFSIM_OK;
}

void ss_periodogram_free(ss_periodogram *periodogram)
{
    free(periodogram->power);
    *periodogram = (ss_periodogram){0};
}

static void add_ordinate(ss_band *band, const ss_periodogram *periodogram, size_t j)
{
    if (band->count++ == 0)
        band->last = j;
    band->first = j;
    band->frequency += (double)j;
    band->power += periodogram->power[j];
}

/* Sums, from the highest band to the lowest. */
static size_t sum_bands(const ss_periodogram *periodogram, ss_banding banding, ss_band *bands,
                        size_t capacity)
{
    const double ratio = exp2(-1 / banding.per_octave);
    size_t count = 0;
    size_t j = banding.last;
    while (j >= banding.first && count < capacity) {
        const size_t edge = (size_t)((double)j * ratio);
        ss_band band = {0};
        for (; j >= banding.first && (j > edge || band.count < banding.min_count); j--)
            if (!banding.masked || !banding.masked[j])
                add_ordinate(&band, periodogram, j);
        if (band.count >= banding.min_count) {
            bands[count++] = band;
        } else if (count > 0 && band.count > 0) {
            ss_band *above = &bands[count - 1];
            above->first = band.first;
            above->count += band.count;
            above->frequency += band.frequency;
            above->power += band.power;
        }
    }
    return count;
}

size_t ss_periodogram_bands(const ss_periodogram *periodogram, ss_banding banding, ss_band *bands,
                            size_t capacity)
{
    const size_t count = sum_bands(periodogram, banding, bands, capacity);
    for (size_t i = 0; i < count; i++) {
        bands[i].frequency /= (double)bands[i].count * (double)periodogram->length;
        bands[i].power /= (double)bands[i].count;
    }
    for (size_t i = 0; i < count / 2; i++) {
        const ss_band high = bands[i];
        bands[i] = bands[count - 1 - i];
        bands[count - 1 - i] = high;
    }
    return count;
}
