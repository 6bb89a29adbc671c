/* The random part of a series' spectrum: without its lines, and with the error of each band. */
#ifndef SS_HURST_BACKGROUND_H
#define SS_HURST_BACKGROUND_H

#include "hurst/bands.h"
#include "hurst/lines.h"

typedef struct {
    ss_periodogram periodogram;
    bool borrowed; /* the periodogram is the caller's */
    ss_taper taper;
    bool *masked;
    ss_spectral_lines lines;
    ss_log_bands bands;
} ss_background;

/* `plain` is the untapered periodogram of x, or NULL to have it made. If trends or lines would leak
 * over the spectrum, or `taper` asks for it, a tapered one takes its place. Free the background
 * whether or not this fails. */
selfsim_status ss_background_make(const double *x, size_t n, const ss_periodogram *plain,
                                  ss_taper taper, ss_background *background, selfsim_error *error);
void ss_background_free(ss_background *background);

#endif
