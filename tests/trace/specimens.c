#include "trace/specimens.h"

#include "core/random.h"

#include <inttypes.h>
#include <time.h>

#define BILLION INT64_C(1000000000)
#define LEAP_DAY_S INT64_C(1709164800) /* 2024-02-29 */

selfsim_batch specimen_packets(uint64_t seed, size_t count)
{
    int64_t *time_ns = scratch_memory(count, sizeof *time_ns);
    uint32_t *size = scratch_memory(count, sizeof *size);
    ss_random random = ss_random_seeded(seed, 0);
    int64_t now_ns = LEAP_DAY_S * BILLION - 20000000;
    for (size_t i = 0; i < count; i++) {
        time_ns[i] = now_ns;
        size[i] = 64 + (uint32_t)ss_random_below(&random, 1455);
        now_ns += 1000 * (int64_t)ss_random_below(&random, 1U << ss_random_below(&random, 17));
    }
    return (selfsim_batch){.time_ns = time_ns, .size = size, .count = count};
}

/* Variants of the binary formats. */
enum {
    BIG = 1,
    NANO = 2,
    MODIFIED = 4,
    HOLDS_ERF = 8,
    MIXED = 16
};

static void write_pcap(capture_writer out, const selfsim_batch *packets, uint32_t variant)
{
    out.record_extra = variant & MODIFIED ? 8 : 0;
    const uint32_t magic = variant & NANO ? PCAP_NANOSECONDS : PCAP_MICROSECONDS;
    put_pcap_header(&out, variant & MODIFIED ? PCAP_MODIFIED : magic,
                    variant & HOLDS_ERF ? LINK_ERF : LINK_ETHERNET);
    for (size_t i = 0; i < packets->count; i++) {
        const int64_t time_ns = packets->time_ns[i];
        sample_frame frame = frame_of(&out, LINK_ETHERNET, PROTOCOL_UDP, packets->size[i]);
        if (variant & HOLDS_ERF)
            frame = erf_record_of((erf_fields){.type = ERF_ETHERNET}, time_ns, frame);
        put_pcap_record(&out, (uint32_t)(time_ns / BILLION),
                        (uint32_t)(time_ns % BILLION / (variant & NANO ? 1 : 1000)), frame);
    }
}

static void write_pcapng(capture_writer out, const selfsim_batch *packets, uint32_t variant)
{
    (void)variant;
    put_section(&out);
    put_interface(&out, LINK_ETHERNET, NULL);
    for (size_t i = 0; i < packets->count; i++)
        put_packet_block(&out, 0, (uint64_t)packets->time_ns[i] / 1000,
                         frame_of(&out, LINK_ETHERNET, PROTOCOL_UDP, packets->size[i]), NULL);
}

/* Short sections in either byte order, with three kinds of clock and every kind of block. */
static void write_mixed_pcapng(capture_writer out, const selfsim_batch *packets, uint32_t variant)
{
    (void)variant;
    static const uint16_t links[] = {LINK_ETHERNET, LINK_RAW, LINK_LOOPBACK};
    for (size_t i = 0; i < packets->count; i++) {
        if (i % 7 == 0) {
            out.big_endian = !out.big_endian;
            put_section(&out);
            put_interface(&out, links[0], OPTIONS(IF_NAME("eth0")));
            put_interface(&out, links[1], OPTIONS(IF_TSRESOL(9), IF_TSOFFSET(LEAP_DAY_S - 60)));
            put_blank_block(&out, 0x0bad, 8);
            put_interface(&out, links[2], OPTIONS(IF_TSRESOL(0x80 | 32), IF_DESCRIPTION("lo")));
            put_statistics(&out, 0, OPTIONS(ISB_IFDROP(0)));
        }
        const int64_t time_ns = packets->time_ns[i];
        const uint64_t ticks[] = {(uint64_t)time_ns / 1000,
                                  (uint64_t)(time_ns - (LEAP_DAY_S - 60) * BILLION),
                                  fixed_point_of(time_ns)};
        const uint16_t number = (uint16_t)(i % 3);
        const sample_frame frame = frame_of(&out, links[number], PROTOCOL_UDP, packets->size[i]);
        if (i % 5 == 4)
            put_old_packet_block(&out, number, 0, ticks[number], frame);
        else
            put_packet_block(&out, number, ticks[number], frame,
                             i % 5 == 3 ? OPTIONS(EPB_DROPCOUNT(0)) : NULL);
    }
}

static void write_erf(capture_writer out, const selfsim_batch *packets, uint32_t variant)
{
    const bool is_mixed = variant & MIXED;
    for (size_t i = 0; i < packets->count; i++) {
        const uint8_t kind = is_mixed ? (uint8_t)(i % 4) : 0;
        const bool is_ip = kind == 1;
        if (is_mixed && i % 7 == 0)
            put_erf(&out, (erf_fields){.type = i % 2 ? ERF_PAD : ERF_META}, 0, (sample_frame){0});
        const erf_fields fields = {is_ip ? ERF_IPV4 : ERF_ETHERNET, kind, kind, 0};
        put_erf(&out, fields, packets->time_ns[i],
                frame_of(&out, is_ip ? LINK_RAW : LINK_ETHERNET, PROTOCOL_UDP, packets->size[i]));
    }
}

static void put_time(FILE *file, const char *seconds_format, int64_t time_ns, char point)
{
    const time_t seconds = (time_t)(time_ns / BILLION);
    struct tm parts;
    char text[32];
    if (seconds_format)
        strftime(text, sizeof text, seconds_format, gmtime_r(&seconds, &parts));
    else
        snprintf(text, sizeof text, "%" PRId64, time_ns / BILLION);
    fprintf(file, "%s%c%06" PRId64, text, point, time_ns % BILLION / 1000);
}

/* Writes what "$" and this letter stand for in a pattern. */
static void put_field(FILE *file, char letter, const selfsim_batch *packets, size_t i)
{
    const int64_t time_ns = packets->time_ns[i];
    const int64_t elapsed_ns = time_ns - packets->time_ns[0];
    const int64_t gap_ns = i ? time_ns - packets->time_ns[i - 1] : 0;
    switch (letter) {
    case 'e': /* epoch */
        put_time(file, NULL, time_ns, '.');
        break;
    case 't': /* seconds from the first packet; with T, a decimal comma */
    case 'T':
        put_time(file, NULL, elapsed_ns, letter == 't' ? '.' : ',');
        break;
    case 'c': /* time of day; with d, the date too */
    case 'd':
        put_time(file, letter == 'c' ? "%T" : "%F %T", time_ns, '.');
        break;
    case 'g': /* gap, or with r the time from the first packet, as a clock */
    case 'r':
        put_time(file, "%T", letter == 'g' ? gap_ns : elapsed_ns, '.');
        break;
    case 'm': /* milliseconds from the first packet */
        fprintf(file, "%" PRId64 ".%03" PRId64, elapsed_ns / 1000000, elapsed_ns / 1000 % 1000);
        break;
    case 'n':
        fprintf(file, "%zu", i + 1);
        break;
    default: /* the size: s of the frame, p within PPP, i within Ethernet, u within UDP */
        fprintf(file, "%" PRIu32,
                packets->size[i] - (letter == 'p'   ? 2
                                    : letter == 'i' ? 14
                                    : letter == 'u' ? 42
                                                    : 0));
    }
}

static void write_lines(FILE *file, const specimen_format *format, const selfsim_batch *packets)
{
    fputs(format->header, file);
    for (size_t i = 0; i < packets->count; i++)
        for (const char *at = format->pattern; *at; at++)
            if (*at == '$' && at[1] != '$')
                put_field(file, *++at, packets, i);
            else
                fputc(*at == '$' ? *at++ : *at, file);
}

#define UDP_LINE "192.0.2.1.40000 > 198.51.100.7.40001: UDP, length $u\n"
#define LINK_LINE " 02:00:00:00:00:01 > 02:00:00:00:00:02, ethertype IPv4 (0x0800), length $s: "
#define BANNER "reading from file -, link-type EN10MB (Ethernet), snapshot length 96\n"
#define NS2_EVENT " $t 0 1 cbr $s ------- 1 0.0 1.0 $n $n\n"
#define NS3_QUEUE " $t /NodeList/0/DeviceList/1/$$ns3::PointToPointNetDevice/TxQueue/"
#define NS3_PACKET                                                                                 \
    " ns3::PppHeader (Point-to-Point Protocol: IP (0x0021)) ns3::Ipv4Header (tos 0x0 ttl 64 "      \
    "protocol 17 offset (bytes) 0 flags [none] length: $p 10.1.1.1 > 10.1.1.2)\n"

const specimen_format specimen_formats[] = {
    {"two-columns", "text", NULL, 0, "", "$t $s\n"},
    {"epoch", "text", NULL, 0, "# time size\r\n", "$e\t$s\r\n"},
    {"csv", "text", NULL, 0, "time,size\n", "$t,$s\n"},
    {"milliseconds", "text", NULL, 0, "Size (bytes),Time (ms)\n", "$s,$m\n"},
    {"wireshark", "text", NULL, 0, "\"No.\",\"Time\",\"Source\",\"Protocol\",\"Length\",\"Info\"\n",
     "\"$n\",\"$c\",\"192.0.2.1\",\"UDP\",\"$s\",\"40000 > 40001,\n\"\"Len\"\": $u\"\n"},
    {"dates", "text", NULL, 0, "frame.number,frame.time,frame.len\n", "$n,$d,$s\n"},
    {"spreadsheet", "text", NULL, 0, "Lab 2;;\r\n;;\r\nNo.;Time;Length\r\n", "$n;$T;$s\r\n"},
    {"six-columns", "text", NULL, 0, "", "$t 1 2 23 2436 $s\n"},
    {"video", "text", NULL, 0, "# Frame\tType\tTime[ms]\tLength [byte]\n", "$n\tP\t$m\t$s\n"},
    {"pcap", "pcap", write_pcap, 0, NULL, NULL},
    {"pcap-big", "pcap", write_pcap, BIG, NULL, NULL},
    {"pcap-nano", "pcap", write_pcap, NANO, NULL, NULL},
    {"pcap-big-nano", "pcap", write_pcap, BIG | NANO, NULL, NULL},
    {"pcap-modified", "pcap", write_pcap, MODIFIED, NULL, NULL},
    {"pcap-of-erf", "pcap", write_pcap, HOLDS_ERF, NULL, NULL},
    {"pcapng", "pcapng", write_pcapng, 0, NULL, NULL},
    {"pcapng-big", "pcapng", write_pcapng, BIG, NULL, NULL},
    {"pcapng-mixed", "pcapng", write_mixed_pcapng, 0, NULL, NULL},
    {"erf", "erf", write_erf, 0, NULL, NULL},
    {"erf-mixed", "erf", write_erf, MIXED, NULL, NULL},
    {"ns2", "ns2", NULL, 0, "v 0 link-up 0 1\n", "+" NS2_EVENT "-" NS2_EVENT},
    {"ns3", "ns3", NULL, 0, "",
     "+" NS3_QUEUE "Enqueue" NS3_PACKET "-" NS3_QUEUE "Dequeue" NS3_PACKET},
    {"tcpdump-epoch", "tcpdump", NULL, 0, "", "$e" LINK_LINE UDP_LINE},
    {"tcpdump-clock", "tcpdump", NULL, 0, BANNER, "$c IP " UDP_LINE "\t0x0000:  4500 0080\n"},
    {"tcpdump-date", "tcpdump", NULL, 0, "",
     "    $n  $d IP (tos 0x0, ttl 64, proto UDP (17), length $i)\n    " UDP_LINE},
    {"tcpdump-gaps", "tcpdump", NULL, 0, "", " $g" LINK_LINE UDP_LINE},
    {"tcpdump-elapsed", "tcpdump", NULL, 0, "", " $r" LINK_LINE UDP_LINE},
    {0},
};

ss_span specimen_write(const specimen_format *format, const selfsim_batch *packets)
{
    const capture_writer out = start_capture(format->variant & BIG);
    if (format->write)
        format->write(out, packets, format->variant);
    else
        write_lines(out.file, format, packets);
    return finish_capture(&out);
}

const char *const specimen_wrappings[] = {"gzip", "compress", "bzip2", "xz",
                                          "zstd", "zip",      "tar",   NULL};

ss_span specimen_widen(ss_span text, bool big_endian)
{
    const capture_writer out = start_capture(big_endian);
    put_number(&out, 0xfeff, 2);
    for (size_t i = 0; i < text.size; i++)
        put_number(&out, text.data[i], 2);
    return finish_capture(&out);
}
