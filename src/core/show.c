#include "core/show.h"

#include "core/error.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double size;
    const char *name;
} unit;

static ss_shown shown(const char *format, ...) SS_PRINTF(1);

static ss_shown shown(const char *format, ...)
{
    ss_shown result;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(result.text, sizeof result.text, format, arguments);
    va_end(arguments);
    return result;
}

static ss_shown not_finite(double value)
{
    return shown("%s", isnan(value) ? "-" : value > 0 ? "inf" : "-inf");
}

ss_shown ss_show_count(double count)
{
    if (!isfinite(count))
        return not_finite(count);
    if (fabs(count) >= 1e18)
        return shown("%.3g", count);
    const ss_shown digits = shown("%.0f", fabs(count));
    const size_t length = strlen(digits.text);
    ss_shown result = {{0}};
    size_t used = 0;
    if (count < -0.5)
        result.text[used++] = '-';
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0)
            result.text[used++] = ',';
        result.text[used++] = digits.text[i];
    }
    return result;
}

ss_shown ss_show_number(double value, int32_t digits)
{
    if (!isfinite(value))
        return not_finite(value);
    const double rounded = strtod(shown("%.*g", digits, value).text, NULL);
    if (fabs(rounded) >= pow(10, digits) && fabs(rounded) < 1e9)
        return ss_show_count(rounded);
    return shown("%.*g", digits, value == 0 ? 0.0 : value);
}

/* `units` go from large to small; the first that leaves at least 1 after rounding is taken. */
static ss_shown in_units(double value, const unit *units, size_t count)
{
    if (!isfinite(value))
        return not_finite(value);
    size_t i = 0;
    while (i + 1 < count && fabs(value) < 0.9995 * units[i].size)
        i++;
    return shown("%s %s", ss_show_number(value / units[i].size, 3).text, units[i].name);
}

ss_shown ss_show_seconds(double seconds)
{
    static const unit units[] = {{31557600, "years"}, {86400, "d"}, {3600, "h"},
                                 {60, "min"},         {1, "s"},     {1e-3, "ms"},
                                 {1e-6, "us"},        {1e-9, "ns"}};
    if (seconds == 0)
        return shown("0 s");
    /* People count in seconds well past a minute. */
    const size_t first = fabs(seconds) < 999.5 ? 4 : 0;
    return in_units(seconds, units + first, SS_COUNT(units) - first);
}

ss_shown ss_show_rate(double bits_per_s)
{
    static const unit units[] = {
        {1e12, "Tbit/s"}, {1e9, "Gbit/s"}, {1e6, "Mbit/s"}, {1e3, "kbit/s"}, {1, "bit/s"}};
    return in_units(bits_per_s, units, SS_COUNT(units));
}

ss_shown ss_show_bytes(double bytes)
{
    static const unit units[] = {{1e12, "TB"}, {1e9, "GB"}, {1e6, "MB"}, {1e3, "kB"}, {1, "B"}};
    return in_units(bytes, units, SS_COUNT(units));
}

ss_shown ss_show_share(double share)
{
    if (!isfinite(share) || fabs(share) < 1e-5)
        return ss_show_number(share, 2);
    return shown("%s %%", ss_show_number(100 * share, 3).text);
}

/* Writes `number` / 10^decimals. */
static size_t write_decimal(uint64_t number, size_t decimals, char *text)
{
    while (decimals > 0 && number % 10 == 0) {
        number /= 10;
        decimals--;
    }
    size_t digits = 1;
    for (uint64_t power = 10; number >= power; power *= 10)
        digits++;
    if (digits <= decimals)
        digits = decimals + 1;
    char *at = text + digits + (decimals > 0);
    for (size_t i = 0; i < digits; i++) {
        if (i == decimals && i > 0)
            *--at = '.';
        *--at = (char)('0' + number % 10);
        number /= 10;
    }
    return digits + (decimals > 0);
}

size_t ss_write_exact(double value, char text[SS_EXACT_SIZE])
{
    /* Counts and bin starts come by the million, and have few decimals. If n and 10^k are exact and
     * n / 10^k gives the value, so does reading those digits: both round correctly. */
    static const double powers[] = {1, 1e3, 1e6, 1e9};
    const size_t sign = value < 0;
    const double magnitude = fabs(value);
    text[0] = '-';
    for (size_t i = 0; i < SS_COUNT(powers) && magnitude * powers[i] < 0x1p53; i++) {
        const int64_t number = (int64_t)(magnitude * powers[i] + 0.5);
        if ((i ? (double)number / powers[i] : (double)number) == magnitude)
            return sign + write_decimal((uint64_t)number, 3 * i, text + sign);
    }
    int length = 0;
    for (int digits = 15; digits <= 17; digits++) {
        length = snprintf(text, SS_EXACT_SIZE, "%.*g", digits, value);
        if (digits == 17 || strtod(text, NULL) == value)
            break;
    }
    return (size_t)length;
}

ss_shown ss_show_exact(double value)
{
    if (!isfinite(value))
        return not_finite(value);
    ss_shown result;
    result.text[ss_write_exact(value, result.text)] = '\0';
    return result;
}
