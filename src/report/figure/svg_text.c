#include "report/figure/svg_text.h"

#include "report/markup.h"

#include <ctype.h>
#include <string.h>

#define EXPONENT_SCALE 0.75
#define BOLD_SCALE 1.15

/* Widths in ems of DejaVu Sans, the widest of the usual sans-serif fonts, by class of letter. */
static double character_width(unsigned char character)
{
    if (character >= 0x80)
        return character >= 0xc0 ? 0.8 : 0;
    if (strchr(" iljIJ.,:;'|/", character))
        return 0.32;
    if (strchr("ftr()-", character))
        return 0.41;
    if (strchr("mwMW%=<>+", character))
        return 0.92;
    return isupper(character) ? 0.73 : isdigit(character) ? 0.64 : 0.61;
}

double ss_svg_text_width(const char *text)
{
    double ems = 0;
    for (; *text; text++)
        ems += character_width((unsigned char)*text);
    return ems * SS_SVG_FONT_SIZE;
}

static double number_width(const char *text)
{
    const double minus_beyond_hyphen = 0.43 * SS_SVG_FONT_SIZE;
    return ss_svg_text_width(text) + (*text == '-' ? minus_beyond_hyphen : 0);
}

double ss_svg_tick_width(const ss_tick *tick)
{
    return number_width(tick->label) + EXPONENT_SCALE * number_width(tick->exponent);
}

void ss_svg_text(FILE *file, ss_svg_setting setting, const char *text)
{
    fprintf(file,
            setting.upwards ? "<text transform=\"translate(%.1f %.1f) rotate(-90)\""
                            : "<text x=\"%.1f\" y=\"%.1f\"",
            setting.x, setting.y);
    fprintf(file, " text-anchor=\"%s\"%s", setting.anchor,
            setting.bold ? " font-weight=\"bold\"" : "");
    const double width = ss_svg_text_width(text) * (setting.bold ? BOLD_SCALE : 1);
    if (width > setting.room)
        fprintf(file, " font-size=\"%.1f\"", SS_SVG_FONT_SIZE * setting.room / width);
    fputc('>', file);
    ss_markup_text(file, text);
    fputs("</text>\n", file);
}

static void write_number(FILE *file, const char *text)
{
    if (*text == '-')
        fputs("−", file);
    ss_markup_text(file, text + (*text == '-'));
}

void ss_svg_tick_label(FILE *file, double x, double y, const ss_tick *tick)
{
    fprintf(file, "<text x=\"%.1f\" y=\"%.1f\">", x, y);
    write_number(file, tick->label);
    if (*tick->exponent) {
        fprintf(file, "<tspan dy=\"-5\" font-size=\"%g\">", EXPONENT_SCALE * SS_SVG_FONT_SIZE);
        write_number(file, tick->exponent);
        fputs("</tspan>", file);
    }
    fputs("</text>", file);
}
