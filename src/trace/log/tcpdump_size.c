#include "trace/log/tcpdump_size.h"

enum {
    LEAST_ETHERNET_FRAME = 60,
    COOKED_V2_BYTES = 20,
    IPV4_BYTES = 20,
    IPV6_BYTES = 40,
    UDP_BYTES = 8,
    TCP_BYTES = 20,
    TCP_OPTIONS_LIMIT = 40,
    SACK_BLOCK_BYTES = 8,
    /* More than padding, tags and IP options add to a rebuilt size. */
    SLACK_BYTES = 64
};

typedef struct {
    const char *name;
    uint32_t bytes;
} named_size;

uint32_t ss_tcpdump_link_bytes(ss_cursor banner, uint32_t otherwise)
{
    static const named_size links[] = {{"EN10MB ", SS_ETHERNET_HEADER_BYTES},
                                       {"LINUX_SLL ", 16},
                                       {"LINUX_SLL2 ", COOKED_V2_BYTES},
                                       {"RAW ", 0},
                                       {"IPV4 ", 0},
                                       {"IPV6 ", 0},
                                       {"NULL ", 4},
                                       {"LOOP ", 4},
                                       {"C_HDLC ", 4},
                                       {"PPP_SERIAL ", 4}};
    if (ss_take_through(&banner, "link-type "))
        for (size_t i = 0; i < SS_COUNT(links); i++)
            if (ss_begins(banner, links[i].name))
                return links[i].bytes;
    return otherwise;
}

static bool count_after(ss_cursor text, const char *label, uint32_t *count)
{
    while (ss_take_through(&text, label))
        if (ss_take_count(&text, count))
            return true;
    return false;
}

/* Splits a line at its first colon that ends a word. Without one, all is the `head`. */
static bool split_at_colon(ss_cursor text, ss_cursor *head, ss_cursor *rest)
{
    *head = text;
    while (ss_take_through(&text, ":"))
        if (!ss_left(text) || ss_take(&text, ' ')) {
            head->end = text.at - (text.at[-1] == ' ' ? 2 : 1);
            *rest = text;
            return true;
        }
    return false;
}

/* With -e, the first part of a line ends in ", length N:". */
static bool stated_size(ss_cursor text, uint32_t *bytes, ss_cursor *network)
{
    ss_cursor link;
    /* Without -e, LLDP's own line can end the same way. */
    if (!split_at_colon(text, &link, network) || ss_begins(text, "LLDP, "))
        return false;
    const bool is_802_3 = ss_holds(link, ", 802.3, ");
    if (!ss_take_through(&link, ", length ") || !ss_take_count(&link, bytes) || ss_left(link))
        return false;
    if (is_802_3) { /* there, N is the header's length field */
        *bytes += SS_ETHERNET_HEADER_BYTES;
        *bytes = *bytes < LEAST_ETHERNET_FRAME ? LEAST_ETHERNET_FRAME : *bytes;
    }
    return true;
}

static uint32_t tcp_option_bytes(ss_cursor option)
{
    static const named_size fixed[] = {{"nop", 1},    {"eol", 1},        {"mss", 4},
                                       {"wscale", 3}, {"sackOK", 2},     {"TS", 10},
                                       {"md5", 18},   {"timestamp", 10}, {"uto", 4}};
    for (size_t i = 0; i < SS_COUNT(fixed); i++)
        if (ss_begins(option, fixed[i].name))
            return fixed[i].bytes;
    uint32_t blocks;
    if (ss_take_exactly(&option, "sack ") && ss_take_count(&option, &blocks) &&
        blocks < TCP_OPTIONS_LIMIT / SACK_BLOCK_BYTES)
        return 2 + blocks * SACK_BLOCK_BYTES;
    return 0;
}

static uint32_t tcp_header_bytes(ss_cursor text)
{
    uint32_t bytes = 0;
    if (ss_take_through(&text, "options [") || ss_take_through(&text, " <")) {
        const char *close = memchr(text.at, text.at[-1] == '[' ? ']' : '>', ss_left(text));
        text.end = close ? close : text.end;
        do
            bytes += tcp_option_bytes(text);
        while (bytes < TCP_OPTIONS_LIMIT && ss_take_through(&text, ","));
    }
    return TCP_BYTES + (bytes + 3) / 4 * 4;
}

/* DNS ends with its length in brackets, and so did TCP's sequence numbers before tcpdump 4. */
static bool bracketed_count(ss_cursor text, uint32_t *count)
{
    bool found = false;
    while (ss_take_through(&text, "(")) {
        uint32_t value;
        if (ss_take_count(&text, &value) && ss_take(&text, ')')) {
            *count = value;
            found = true;
        }
    }
    return found;
}

/* Those whose printed length is all that IP carries. Any other line is taken for UDP's payload. */
static bool is_directly_on_ip(ss_cursor text)
{
    static const char *const names[] = {"ICMP", "icmp", "igmp",  "ESP",  "AH",
                                        "GRE",  "OSPF", "VRRP",  "CARP", "PIM",
                                        "HBH",  "sctp", "EIGRP", "RSVP", "ip-proto-"};
    for (size_t i = 0; i < SS_COUNT(names); i++)
        if (ss_begins(text, names[i]))
            return true;
    return false;
}

/* What IP carries, from the text after "source > destination: ". False if no length is printed. */
static bool transport_bytes(ss_cursor text, uint32_t *bytes)
{
    uint32_t length = 0;
    bool printed = true;
    ss_cursor brief = text;
    if (ss_take_exactly(&brief, "tcp ") && ss_take_count(&brief, &length)) {
        *bytes = TCP_BYTES;
    } else if (ss_take_exactly(&brief, "udp ") && ss_take_count(&brief, &length)) {
        *bytes = UDP_BYTES;
    } else if (ss_begins(text, "Flags [") || ss_holds(text, " win ")) {
        *bytes = tcp_header_bytes(text);
        printed = count_after(text, ", length ", &length) || bracketed_count(text, &length) ||
                  !ss_begins(text, "Flags [");
    } else {
        *bytes = is_directly_on_ip(text) ? 0 : UDP_BYTES;
        printed = count_after(text, "length ", &length) || count_after(text, "length: ", &length) ||
                  bracketed_count(text, &length);
    }
    *bytes += length;
    return printed;
}

/* What the link carries. False if no length is printed. */
static bool network_bytes(ss_cursor text, uint32_t *bytes)
{
    ss_cursor verbose = text;
    ss_cursor addresses = text;
    ss_cursor before;
    ss_cursor transport;
    const bool has_addresses = ss_take_through(&addresses, " > ");
    /* With -v, IP's own length comes before the addresses, which may be on the next line. */
    verbose.end = has_addresses ? addresses.at : text.end;
    if (ss_take_through(&verbose, "(tos 0x"))
        return count_after(verbose, "length ", bytes) || count_after(verbose, "length: ", bytes);
    if (count_after(verbose, "payload length: ", bytes)) {
        *bytes += IPV6_BYTES;
        return true;
    }
    if (!has_addresses || !split_at_colon(addresses, &before, &transport))
        return count_after(text, "length ", bytes);
    const bool printed = transport_bytes(transport, bytes);
    *bytes += ss_holds(before, ":") || ss_holds(verbose, "IP6 ") ? IPV6_BYTES : IPV4_BYTES;
    return printed;
}

/* Lines from Linux's "any" device begin with an interface and a direction. */
static bool is_cooked_v2(ss_cursor text)
{
    ss_next_word(&text);
    ss_take_blanks(&text);
    if (ss_peek(text, 2) == '>') /* a host of one letter */
        return false;
    return ss_begins(text, "In ") || ss_begins(text, "Out ") || ss_begins(text, "B ") ||
           ss_begins(text, "M ") || ss_begins(text, "P ");
}

ss_printed_size ss_tcpdump_size(ss_cursor text, uint32_t link_bytes)
{
    uint32_t bytes = 0;
    ss_cursor network;
    if (stated_size(text, &bytes, &network))
        return (ss_printed_size){bytes, SS_SIZE_STATED};
    bytes = 0;
    const bool printed = network_bytes(text, &bytes);
    bytes += is_cooked_v2(text) ? COOKED_V2_BYTES : ss_begins(text, "ip: ") ? 0 : link_bytes;
    return (ss_printed_size){bytes, printed ? SS_SIZE_REBUILT : SS_SIZE_UNKNOWN};
}

/* Only -e gives the means to tell: "length 14" may be the start of "length 1472". */
bool ss_tcpdump_looks_whole(ss_cursor text, uint32_t link_bytes)
{
    uint32_t stated;
    uint32_t carried = 0;
    ss_cursor network;
    return stated_size(text, &stated, &network) && network_bytes(network, &carried) &&
           link_bytes + carried + SLACK_BYTES >= stated;
}
