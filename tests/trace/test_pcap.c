#include "trace/format_reading.h"

#define RECORD_BYTES (16 + 42)
#define SECOND_RECORD (24 + RECORD_BYTES)
#define THREE "1000001000:100 2000002000:200 3000003000:300"

static ss_span three_packets(bool big_endian, uint32_t magic, uint32_t extra, uint32_t link_type)
{
    capture_writer out = start_capture(big_endian);
    out.record_extra = extra;
    put_pcap_header(&out, magic, link_type);
    for (uint32_t i = 1; i <= 3; i++)
        put_pcap_record(&out, i, magic == PCAP_NANOSECONDS ? 1000 * i : i,
                        frame_of(&out, LINK_ETHERNET, PROTOCOL_UDP, 100 * i));
    return finish_capture(&out);
}

static ss_span usual(void)
{
    return three_packets(false, PCAP_MICROSECONDS, 0, LINK_ETHERNET);
}

/* Seconds as real captures have them, by which the dialects of one magic number are told apart. */
static void dialects_in_both_byte_orders(void **state)
{
    (void)state;
    const uint32_t dialects[][2] = {{PCAP_MICROSECONDS, 0},
                                    {PCAP_MICROSECONDS, 4},
                                    {PCAP_MICROSECONDS, 8},
                                    {PCAP_MODIFIED, 8},
                                    {PCAP_MODIFIED, 12}};
    for (size_t i = 0; i < 2 * SS_COUNT(dialects); i++) {
        capture_writer out = start_capture(i % 2);
        out.record_extra = dialects[i / 2][1];
        put_pcap_header(&out, dialects[i / 2][0], LINK_ETHERNET);
        for (uint32_t n = 1; n <= 3; n++)
            put_pcap_record(&out, 1700000000, n,
                            frame_of(&out, LINK_ETHERNET, PROTOCOL_UDP, 99 * n));
        assert_reads(finish_capture(&out),
                     "1700000000000001000:99 1700000000000002000:198 1700000000000003000:297",
                     .filter = "udp");
    }
    assert_reads(three_packets(false, PCAP_NANOSECONDS, 0, LINK_ETHERNET), THREE, 0);
    assert_reads(three_packets(true, PCAP_NANOSECONDS, 0, LINK_ETHERNET), THREE, 0);
}

static void ixia_has_a_longer_file_header(void **state)
{
    (void)state;
    const ss_span plain = usual();
    const ss_span records = {plain.data + 20, plain.size - 20};
    const ss_span longer = join_spans(front_of(plain, 24), records);
    assert_reads(patched(longer, 0, 0x1c0001ab), THREE, 0);
    assert_reads(patched(longer, 0, 0x1c0001ac), "1000000001:100 2000000002:200 3000000003:300", 0);
}

static void old_versions_swap_the_lengths(void **state)
{
    (void)state;
    const ss_span swapped = patched(patched(usual(), 32, 100), 36, 42);
    assert_reads(patched(swapped, 4, 0x00020002), THREE, 0);
}

static void sizes_are_wireshark_s(void **state)
{
    (void)state;
    assert_reads(three_packets(false, PCAP_MICROSECONDS, 0, 54321), THREE, 0);
    assert_reads(three_packets(false, PCAP_MICROSECONDS, 0, 0x24000000 | LINK_ETHERNET), THREE,
                 .filter = "udp");
    const uint32_t bluetooth_with_direction = 201;
    assert_reads(three_packets(false, PCAP_MICROSECONDS, 0, bluetooth_with_direction),
                 "1000001000:96 2000002000:196 3000003000:296", 0);
    assert_reads(patched(usual(), 36, 41),
                 "1000001000:41 2000002000:200 3000003000:300 !wire_length", 0);
}

static void seconds_are_unsigned_and_fractions_carry(void **state)
{
    (void)state;
    const ss_span first = front_of(usual(), SECOND_RECORD);
    assert_reads(patched(first, 24, UINT32_MAX), "4294967295000001000:100", 0);
    assert_reads(patched(first, 28, 1000000), "2000000000:100", 0);
}

static void files_joined_by_cat(void **state)
{
    (void)state;
    const ss_span other = three_packets(true, PCAP_NANOSECONDS, 0, LINK_ETHERNET);
    assert_reads(join_spans(join_spans(usual(), usual()), other), THREE " " THREE " " THREE, 0);
}

static void every_cut_gives_the_whole_records(void **state)
{
    (void)state;
    const size_t ends[] = {SECOND_RECORD, 24 + 2 * RECORD_BYTES, 24 + 3 * RECORD_BYTES};
    check_every_cut(usual(), 24, ends, SS_COUNT(ends));
    assert_reads(front_of(usual(), 20), "!truncated", 0);
    assert_says(front_of(usual(), 100), SELFSIM_OK, "record at byte offset 82", 0);
}

static void damage_is_an_error_with_its_offset(void **state)
{
    (void)state;
    const struct {
        size_t offset;
        uint32_t value;
        const char *message;
    } cases[] = {
        {4, 0x00040007, "offset 0: the pcap version is 7.4"},
        {SECOND_RECORD + 4, 5000000, "offset 82: a record's fraction of a second is 5000000 micro"},
        {SECOND_RECORD + 8, UINT32_MAX, "offset 82: a record claims 4294967295 captured bytes"},
        {SECOND_RECORD + 8, 262145, "the limit is 262144"},
        {SECOND_RECORD + 8, 9000, "offset 82: a record claims 9000 captured bytes of a packet"},
        {SECOND_RECORD + 12, UINT32_MAX, "offset 82: a packet's length is given as 4294967295"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++)
        assert_says(patched(usual(), cases[i].offset, cases[i].value), SELFSIM_BAD_INPUT,
                    cases[i].message, 0);
    const ss_span zeros = {scratch_memory(64, 1), 64};
    assert_says(join_spans(usual(), zeros), SELFSIM_BAD_INPUT, "offset 198: there are zeros", 0);
}

static void there_is_one_interface(void **state)
{
    (void)state;
    assert_reads(usual(), THREE, .interface = "0");
    assert_says(usual(), SELFSIM_BAD_ARGUMENT, "no interface \"eth0\"; the file has 0",
                .interface = "eth0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dialects_in_both_byte_orders),
        cmocka_unit_test(ixia_has_a_longer_file_header),
        cmocka_unit_test(old_versions_swap_the_lengths),
        cmocka_unit_test(sizes_are_wireshark_s),
        cmocka_unit_test(seconds_are_unsigned_and_fractions_carry),
        cmocka_unit_test(files_joined_by_cat),
        cmocka_unit_test(every_cut_gives_the_whole_records),
        cmocka_unit_test(damage_is_an_error_with_its_offset),
        cmocka_unit_test(there_is_one_interface),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
