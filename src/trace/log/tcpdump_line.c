#include "trace/log/tcpdump_line.h"

/* In `shape`, 9 stands for any digit. */
static bool take_shape(ss_cursor *text, const char *shape)
{
    size_t i = 0;
    for (; shape[i]; i++)
        if (shape[i] == '9' ? !ss_is_digit(ss_peek(*text, i)) : ss_peek(*text, i) != shape[i])
            return false;
    text->at += i;
    return true;
}

/* -# prints the packet's number, right-aligned, and two blanks. */
static void skip_packet_number(ss_cursor *text)
{
    ss_cursor numbered = *text;
    while (ss_take(&numbered, ' '))
        continue;
    const size_t digits = ss_count_digits(numbered);
    numbered.at += digits;
    if (digits && ss_take_exactly(&numbered, "  "))
        *text = numbered;
}

bool ss_tcpdump_find_stamp(ss_cursor text, ss_tcpdump_stamp *found)
{
    ss_take_exactly(&text, "^C");
    skip_packet_number(&text);
    *found = (ss_tcpdump_stamp){.is_negative = ss_take(&text, '-')};
    found->is_relative = found->is_negative || ss_take(&text, ' ');
    found->time.at = text.at;
    if (!take_shape(&text, "99:99:99") && !take_shape(&text, "9999-99-99 99:99:99")) {
        found->is_epoch = true;
        text.at += ss_count_digits(text);
    }
    if (text.at == found->time.at || !take_shape(&text, ".999999"))
        return false;
    take_shape(&text, "999");
    found->time.end = text.at;
    found->rest = text;
    return ss_take(&found->rest, ' ') && !(found->is_epoch && found->is_negative);
}

bool ss_tcpdump_is_banner(ss_cursor text)
{
    return (ss_holds(text, "listening on ") || ss_holds(text, "reading from file ")) &&
           ss_holds(text, "link-type ");
}

bool ss_tcpdump_is_remark(ss_cursor text)
{
    ss_take_exactly(&text, "^C");
    const size_t digits = ss_count_digits(text);
    const ss_cursor after_count = {text.at + digits, text.end};
    return !ss_left(text) || (digits && ss_begins(after_count, " packet")) ||
           ss_tcpdump_is_banner(text) || ss_begins(text, "#") || ss_begins(text, "Warning: ") ||
           ss_begins(text, "dropped privs") || ss_holds(text, "tcpdump");
}

/* A table whose first column is a time goes on with a number, and has no "a > b: ". */
bool ss_tcpdump_describes_packet(ss_cursor text)
{
    ss_cursor words = text;
    const bool tabular = ss_is_seconds(ss_next_word(&words)) && !ss_begins(words, " Mb/s");
    return !tabular &&
           ((ss_take_through(&text, " > ") && ss_holds(text, ":")) || ss_holds(text, ", length "));
}

bool ss_tcpdump_is_timeless(ss_cursor text)
{
    return (ss_begins(text, "IP ") || ss_begins(text, "IP6 ") || ss_begins(text, "ARP, ") ||
            (ss_peek(text, 14) == ':' && ss_holds(text, ", ethertype "))) &&
           ss_tcpdump_describes_packet(text);
}

bool ss_tcpdump_is_indented(ss_cursor text)
{
    return ss_begins(text, " ") || ss_begins(text, "\t");
}
