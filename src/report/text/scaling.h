/* The text and CSV of `variance`, `rs`, `acf` and `spectrum`. */
#ifndef SS_REPORT_TEXT_SCALING_H
#define SS_REPORT_TEXT_SCALING_H

#include "report/text.h"

void ss_text_variance(ss_text *out, const json_t *tree);
void ss_text_rs(ss_text *out, const json_t *tree);
void ss_text_acf(ss_text *out, const json_t *tree);
void ss_text_spectrum(ss_text *out, const json_t *tree);

void ss_csv_variance(FILE *file, const json_t *tree);
void ss_csv_rs(FILE *file, const json_t *tree);
void ss_csv_acf(FILE *file, const json_t *tree);
void ss_csv_spectrum(FILE *file, const json_t *tree);

/* "0.74 to 0.81" from a node's ci95, or "-". */
ss_shown ss_show_ci95(const json_t *node);

/* Two numbers of bins as "10 ms to 2.5 s", or as "1 to 250 bins" if a bin has no width. */
ss_shown ss_show_scales(const json_t *tree, double low_bins, double high_bins);

#endif
