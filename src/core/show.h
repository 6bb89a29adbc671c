/* Quantities as people read them. Each comes back by value, to be used in place:
 * printf("%s", ss_show_seconds(t).text). NaN shows as "-", and infinity as "inf". */
#ifndef SS_CORE_SHOW_H
#define SS_CORE_SHOW_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    char text[48];
} ss_shown;

ss_shown ss_show_number(double value, int32_t digits); /* 0.835, 12,400, 3.9e-31 */
ss_shown ss_show_count(double count);                  /* 100,001 */
ss_shown ss_show_seconds(double seconds);              /* 29.5 ms, 4.2 min */
ss_shown ss_show_rate(double bits_per_s);              /* 1.47 Mbit/s */
ss_shown ss_show_bytes(double bytes);                  /* 46.4 MB */
ss_shown ss_show_share(double share);                  /* 0.705 %, or 3.9e-31 when tiny */

#define SS_EXACT_SIZE 32

/* Writes a finite `value` with as few digits as read back to the same double, and returns the
 * length. The text does not end in a NUL. */
size_t ss_write_exact(double value, char text[SS_EXACT_SIZE]);
ss_shown ss_show_exact(double value);

#endif
