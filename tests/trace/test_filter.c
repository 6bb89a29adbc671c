#include "trace/format_reading.h"

/* For each link type an interface, with a UDP packet of 100 bytes and a TCP packet of 200. */
static ss_span capture_of(bool big_endian, const uint16_t *link_types, uint32_t count)
{
    const capture_writer out = start_capture(big_endian);
    put_section(&out);
    for (uint32_t i = 0; i < count; i++) {
        put_interface(&out, link_types[i], OPTIONS(IF_TSRESOL(9)));
        put_packet_block(&out, i, i, frame_of(&out, link_types[i], PROTOCOL_UDP, 100), NULL);
        put_packet_block(&out, i, i, frame_of(&out, link_types[i], PROTOCOL_TCP, 200), NULL);
    }
    return finish_capture(&out);
}

static const uint16_t links[] = {LINK_ETHERNET, LINK_RAW, LINK_LOOPBACK, LINK_USER, 60000};

/* Raw IP is 101 in a file and 12 or 14 to libpcap; loopback's header is in the file's byte order.
 */
static void each_link_type_gets_its_own_program(void **state)
{
    (void)state;
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        const ss_span bytes = capture_of(big_endian, links, 3);
        assert_reads(bytes, "0:100 1:100 2:100", .filter = "udp");
        assert_reads(bytes, "0:200 1:200 2:200", .filter = "tcp port 40001 and src net 192.0.2/24");
        assert_reads(bytes, "0:200 1:200 2:200", .filter = "len > 150");
        assert_reads(bytes, "", .filter = "arp");
    }
}

static void marks_follow_the_filter(void **state)
{
    (void)state;
    const ss_span bytes = capture_of(false, links, 2);
    assert_reads(bytes, "0:100* 0:200 1:100* 1:200", .mark_filter = "udp");
    assert_reads(bytes, "1:200*", .filter = "tcp", .mark_filter = "ip", .interface = "1");
}

static void a_link_type_that_cannot_take_the_filter(void **state)
{
    (void)state;
    const ss_span bytes = capture_of(false, links, SS_COUNT(links));
    assert_reads(bytes, "0:100 1:100 2:100 !filter_link_type", .filter = "udp");
    assert_says(bytes, SELFSIM_OK, "not matching (4 of them)", .filter = "udp");
    assert_reads(bytes, "0:100 0:200", .filter = "ether src 02:00:00:00:00:01", .interface = "0");
    assert_says(bytes, SELFSIM_BAD_ARGUMENT, "cannot be used on link type 101 (RAW)",
                .filter = "ether src 02:00:00:00:00:01", .interface = "1");
    assert_says(bytes, SELFSIM_BAD_ARGUMENT, "cannot be used on link type",
                .mark_filter = "port 70000");
}

static void bytes_past_the_snap_length(void **state)
{
    (void)state;
    const ss_span bytes = capture_of(false, links, 1);
    assert_reads(bytes, "0:100 !filter_snapped", .filter = "udp or tcp[13] = 0");
    assert_says(bytes, SELFSIM_OK, "(1 of them)", .filter = "tcp[13] != 0");

    const capture_writer out = start_capture(false);
    put_pcap_header(&out, PCAP_MICROSECONDS, LINK_ETHERNET);
    put_pcap_record(&out, 0, 0, frame_of(&out, LINK_ETHERNET, PROTOCOL_UDP, 42));
    assert_reads(finish_capture(&out), "", .filter = "udp[100] = 0"); /* whole, only short */
}

static void a_syntax_error_needs_no_packets(void **state)
{
    (void)state;
    assert_says(capture_of(false, links, 0), SELFSIM_BAD_ARGUMENT,
                "\"udp and (\" has a syntax error", .filter = "udp and (");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_link_type_gets_its_own_program),
        cmocka_unit_test(marks_follow_the_filter),
        cmocka_unit_test(a_link_type_that_cannot_take_the_filter),
        cmocka_unit_test(bytes_past_the_snap_length),
        cmocka_unit_test(a_syntax_error_needs_no_packets),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
