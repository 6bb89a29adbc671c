#include "trace/zone.h"

#include "core/error.h"

/* A file that spans a change to or from summer time needs both of its abbreviations. CST and BST
 * have other meanings too, in places without summer time, where any constant offset will do. */
static const struct {
    const char *name;
    int32_t east_minutes;
} abbreviations[] = {
    {"z", 0},       {"utc", 0},     {"gmt", 0},    {"ut", 0},     {"wet", 0},    {"west", 60},
    {"bst", 60},    {"cet", 60},    {"cest", 120}, {"mez", 60},   {"mesz", 120}, {"eet", 120},
    {"eest", 180},  {"msk", 180},   {"hkt", 480},  {"awst", 480}, {"jst", 540},  {"kst", 540},
    {"acst", 570},  {"acdt", 630},  {"aest", 600}, {"aedt", 660}, {"nzst", 720}, {"nzdt", 780},
    {"nst", -210},  {"ndt", -150},  {"ast", -240}, {"adt", -180}, {"est", -300}, {"edt", -240},
    {"cst", -360},  {"cdt", -300},  {"mst", -420}, {"mdt", -360}, {"pst", -480}, {"pdt", -420},
    {"akst", -540}, {"akdt", -480}, {"hst", -600}, {"sast", 120},
};

static bool starts_word(ss_cursor text)
{
    const char c = ss_peek(text, 0);
    return ss_is_letter(c) || ((uint8_t)c >= 0x80 && !ss_blank_length(text));
}

/* "+01:00", "-0500" or "+1". */
static bool take_offset(ss_cursor *text, int32_t *east_minutes)
{
    ss_cursor rest = *text;
    const bool west = ss_take(&rest, '-');
    if (!west && !ss_take(&rest, '+'))
        return false;
    const size_t digits = ss_count_digits(rest);
    if (digits == 0 || digits > 4)
        return false;
    int32_t hours = 0, minutes = 0;
    for (size_t i = digits > 2 ? 2 : 0; i < digits; i++)
        hours = hours * 10 + (*rest.at++ - '0');
    if (digits > 2 || (ss_take(&rest, ':') && ss_count_digits(rest) == 2)) {
        minutes = (rest.at[0] - '0') * 10 + (rest.at[1] - '0');
        rest.at += 2;
    }
    if (hours > 23 || minutes > 59)
        return false;
    *east_minutes = (west ? -1 : 1) * (hours * 60 + minutes);
    *text = rest;
    return true;
}

static bool take_abbreviation(ss_cursor *text, int32_t *east_minutes)
{
    for (size_t i = 0; i < SS_COUNT(abbreviations); i++) {
        ss_cursor rest = *text;
        if (!ss_take_word(&rest, abbreviations[i].name) || starts_word(rest))
            continue;
        ss_cursor next = rest;
        if (ss_take_blanks(&next) && starts_word(next)) /* "GMT Daylight Time" */
            return false;
        *east_minutes = abbreviations[i].east_minutes;
        *text = rest;
        return true;
    }
    return false;
}

/* Windows spells a zone out. Its first word stands for the place, and a later one tells summer. */
static ss_zone take_name(ss_cursor *text)
{
    ss_zone zone = {0, 1};
    for (; starts_word(*text); text->at++)
        zone.unknown = (zone.unknown * 31 + (uint8_t)ss_lower(*text->at)) | 0x80000000;
    while (text->at < text->end && !ss_is_digit(*text->at) && *text->at != ']') {
        if (ss_take_word(text, "daylight") || ss_take_word(text, "summer") ||
            ss_take_word(text, "sommer"))
            zone.east_minutes = 60;
        else
            text->at++;
    }
    return zone;
}

ss_zone ss_take_zone(ss_cursor *text)
{
    ss_zone zone = {0};
    if (take_offset(text, &zone.east_minutes)) {
        ss_take_blanks(text);
        if (starts_word(*text) || ss_take(text, '(')) /* Go and JavaScript add the name */
            take_name(text);
    } else if (starts_word(*text)) {
        if (!take_abbreviation(text, &zone.east_minutes))
            return take_name(text);
        if (zone.east_minutes == 0 && take_offset(text, &zone.east_minutes))
            ss_take_blanks(text);
        if (ss_take(text, '('))
            take_name(text);
    }
    return zone;
}
