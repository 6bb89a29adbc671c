#include "trace/text/unit.h"

#include "core/error.h"
#include "trace/text/fields.h"

/* Micro is "u", a Greek mu in either case, or the micro sign in UTF-8, in Latin-1, in a DOS code
 * page or encoded twice. The last spellings of each are Russian and Chinese. */
static const ss_unit units[] = {
    {"s",
     "s|sec|secs|second|seconds|sek|sekunden|secondes|segundos|\xd1\x81|\xe7\xa7\x92",
     {9, 1},
     0},
    {"ms",
     "ms|msec|msecs|milli|millis|millisec|millisecs|millisecond|milliseconds|millisekunden|"
     "millisecondes|milisegundos|\xd0\xbc\xd1\x81|\xe6\xaf\xab\xe7\xa7\x92",
     {6, 1},
     0},
    {"us",
     "us|usec|usecs|micro|micros|microsec|microsecs|microsecond|microseconds|mikrosekunden|"
     "microsecondes|microsegundos|\xc2\xb5s|\xb5s|"
     "\xce\xbcs|\xce\x9cs|\xc2\xb5sec|\xb5sec|\xce\xbcsec|\xe6s|\xc3\x82\xc2\xb5s|"
     "\xd0\xbc\xd0\xba\xd1\x81|\xe5\xbe\xae\xe7\xa7\x92",
     {3, 1},
     0},
    {"ns",
     "ns|nsec|nsecs|nano|nanos|nanosec|nanosecs|nanosecond|nanoseconds|nanosekunden|nanosecondes|"
     "nanosegundos|\xd0\xbd\xd1\x81|\xe7\xba\xb3\xe7\xa7\x92",
     {0, 1},
     0},
    {"ps", "ps|psec|pico|picosecond|picoseconds", {-3, 1}, 0},
    {"min", "min|mins|minute|minutes|minuten|minutos", {10, 6}, 0},
    {"h", "h|hr|hrs|hour|hours", {11, 36}, 0},
    {"d", "d|day|days", {11, 864}, 0},
    {"bytes", "b|byte|bytes|octet|octets", {0, 0}, 1},
    {"bits", "bit|bits", {0, 0}, 1.0 / 8},
    {"kbit", "kbit|kbits|kilobit|kilobits", {0, 0}, 1e3 / 8},
    {"Mbit", "mbit|mbits|megabit|megabits", {0, 0}, 1e6 / 8},
    {"kB", "kb|kbyte|kbytes|kilobyte|kilobytes", {0, 0}, 1e3},
    {"MB", "mb|mbyte|mbytes|megabyte|megabytes", {0, 0}, 1e6},
    {"KiB", "kib", {0, 0}, 1024},
    {"MiB", "mib", {0, 0}, 1024 * 1024},
};

const ss_unit *ss_find_unit(ss_cursor word)
{
    /* Most of what is asked about is no word at all. */
    if (!ss_is_letter(ss_peek(word, 0)) && (uint8_t)ss_peek(word, 0) < 0x80)
        return NULL;
    for (size_t i = 0; i < SS_COUNT(units); i++)
        if (ss_is_among(word, units[i].spellings))
            return &units[i];
    return NULL;
}

const ss_unit *ss_unit_named(const char *name)
{
    return ss_find_unit((ss_cursor){name, name + strlen(name)});
}
