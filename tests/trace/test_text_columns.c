/* Which columns are read, and in which units. */
#include "trace/text_reading.h"

/* The packets that most of these files hold. */
#define THREE "0.5:74 1.25:1514 2:60"

static void columns_are_found_by_name(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"LENGTH ,time \n74,0.5\n1514,1.25\n60,2\n", THREE, {0}},
        {"No.,Delta "
         "Time,Time,udp.length,Length\n1,0,0.5,40,74\n2,0.75,1.25,1480,1514\n3,0.75,2,26,60\n",
         THREE,
         {0}},
        {"frame.cap_len\tip.len\tframe.len\ttcp.time_relative\tframe.time_"
         "relative\n42\t60\t74\t0\t0.5\n42\t\t1514\t\t1.25\n42\t46\t60\t1\t2\n",
         THREE,
         {0}},
        {"tcp.port\ttime\tlen\n\t0.5\t74\n\t1.25\t1514\n\t2\t60\n", THREE, {0}},
        {"Zeit;L\303\244nge\n0,5;74\n1,25;1514\n2;60\n", THREE, {0}},
        {"L\344nge;Zeit\n74;0,5\n1514;1,25\n60;2\n", THREE, {0}},
        {"\346\227\266\351\227\264,\351\225\277\345\272\246\n0.5,74\n1.25,1514\n2,60\n",
         THREE,
         {0}},
        {"time,udp.length\n0.5,74\n1.25,1514\n2,60\n", THREE " !partial_sizes", {0}},
        {"time,size with header\n0.5,74\n2,60\n9,60\n", "0.5:0 2:0 9:0 !size_column", {0}},
        {"time,Length (words)\n0.5,74\n2,60\n", "0.5:74 2:60 !size_column", {0}},
        {"time,length\n0.5,\n1.25,\n", "error: file:2: the size is missing", {0}},
        {"when,bytes\n1,74\n1,60\n", "1:74 1:60", {0}},
        {"t,s\n0.5,74\n1.25,1514\n2,60\n", THREE, {0}},
        {"Time,Bytes per packet,Arrival rate\n0.5,74,1\n1.25,1514,1\n2,60,1\n", THREE, {0}},
        {"timestamp src dst sport dport databytes\n0.5 2 4 23 99 74\n1.25 3 4 23 99 1514\n2 1 4 23 "
         "99 60\n",
         THREE,
         {0}},
        {"when,bytes\n0.5,74\n1.25,1514\n2,60\n", THREE, {0}},
        {"time,window size,delay,packetSize\n0.5,9,1,74\n1.25,9,2,1514\n2,9,3,60\n", THREE, {0}},
        {"sec,usec,len\n0,500000,74\n1,250000,1514\n2,0,60\n", THREE, {0}},
        {"No.,Time,Source\n1,0.5,192.168.100.200\n2,1.25,192.168.100.201\n", "0.5:0 1.25:0", {0}},
        {"#,Time,Length\n1,0.5,74\n2,1.25,1514\n3,2,60\n", THREE, {0}},
        {"# size time_ms\n74 500\n1514 1250\n60 2000\n", THREE, {0}},
        {"# time in ms, size in bytes\n500 74\n1250 1514\n2000 60\n", THREE, {0}},
        {"#fields\tlen\tts\n#types\tcount\ttime\n74\t0.5\n1514\t1.25\n60\t2\n", THREE, {0}},
        {"# a trace of 5 min, size in bytes\n0.5 74\n1.25 1514\n2 60\n", THREE, {0}},
        {"# sizes and times\n0.5 74\n1.25 1514\n2 60\n", THREE, {0}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void row_numbers_are_never_times(void **state)
{
    (void)state;
    const text_case cases[] = {
        {",time,size\n0,0.5,74\n1,1.25,1514\n2,2,60\n", THREE, {0}},
        {",0,1\n0,0.5,74\n1,1.25,1514\n2,2,60\n", THREE, {0}},
        {"\"\",\"V1\",\"V2\"\n\"1\",0.5,74\n\"2\",1.25,1514\n\"3\",2,60\n", THREE, {0}},
        {"\"size\" \"time\"\n\"1\" 74 0.5\n\"2\" 1514 1.25\n\"3\" 60 2\n", THREE, {0}},
        {"\"time_ms\" \"size\"\n\"7\" 500 74\n\"8\" 1250 1514\n\"9\" 2000 60\n", THREE, {0}},
        {"\"time\"\t\"size\"\n\"7\"\t1\t74\n\"9\"\t5\t60\n", "1:74 5:60", {0}},
        {"\"x\"\n\"7\" 74\n\"8\" 1514\n\"9\" 60\n", "74 1514 60", {0}},
        {"1 0.5 74\n2 1.25 1514\n3 2 60\n", THREE, {0}},
        {"frame.number,frame.len\n1,74\n2,1514\n3,60\n", "74 1514 60", {0}},
        {"No.,Length\n1,74\n2,1514\n3,60\n", "74 1514 60", {0}},
        {"No.,Length,Port\n1,74,80\n2,1514,80\n3,60,53\n",
         "error: cannot tell which column holds the times; --time-column",
         {0}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void units_are_honoured(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"Time [us],Size\n500000,74\n1250000,1514\n2000000,60\n", THREE, {0}},
        {"Time (\302\265s),Size\n500000,74\n1250000,1514\n2000000,60\n", THREE, {0}},
        {"time_ns,size_bits\n5e8,592\n1.25e9,12112\n2e9,480\n", THREE, {0}},
        {"t1_ms,len\n500,74\n1250,1514\n2000,60\n", THREE, {0}},
        {"Zeit in Millisekunden;Bytes\n500;74\n1250;1514\n2000;60\n", THREE, {0}},
        {"timeMs,len\n500,74\n1250,1514\n2000,60\n", THREE, {0}},
        {"TIMEMS,LEN\n500,74\n1250,1514\n2000,60\n", THREE, {0}},
        {"t/ms,Size \357\274\210kB\357\274\211\n500,0.074\n1250,1.514\n2000,0.06\n", THREE, {0}},
        {"Time (ms) Size (bytes)\n500 74\n1250 1514\n2000 60\n", THREE, {0}},
        {"Arrival time (ms) Packet size\n500 74\n1250 1514\n2000 60\n", THREE, {0}},
        {"Packet size\tTime in ms\n74\t500\n1514\t1250\n60\t2000\n", THREE, {0}},
        {"time,size\nms,-\n500,74\n1250,1514\n2000,60\n", THREE, {0}},
        {"time size\n[ms] [bits]\n500 592\n1250 12112\n2000 480\n", THREE, {0}},
        {"time,size\n500 ms,74 B\n1.25 s,1514 bytes\n2s,480 bits\n", THREE, {0}},
        {"500 ms 74 bytes\n1250 ms 1514 bytes\n2000 ms 60 bytes\n", THREE, {0}},
        {"Time (min),Length\n0.5,74\n2,60\n", "30:74 120:60", {0}},
        {"Time of day,Length\n0.5,74\n1.25,1514\n2,60\n", THREE, {0}},
        {"time,bits\n0.5,593\n1.25,12112\n2,480\n", THREE " !rounded_sizes", {0}},
        {"Time (ticks),Length\n5,74\n7,60\n",
         "error: cannot tell the unit of column \"Time (ticks)\"; --time-unit",
         {0}},
        {"Time (10 ms),Length\n5,74\n7,60\n", "error: cannot tell the unit", {0}},
        {"Date,Length\n45351.5,74\n45351.75,60\n", "error: cannot tell the unit", {0}},
        {"timestamp,Length\n45351.5,74\n45351.75,60\n",
         "3918369600:74 3918391200:60",
         {.time_unit = "d"}},
        {"Time,Length\n45351.5,74\n45351.75,60\n", "45351.5:74 45351.75:60 !time_unit", {0}},
        {"time,size\n0.5,74\n1,60 ms\n",
         "error: file:3: the size \"60 ms\" has a unit that does not suit",
         {0}},
        {"Time (s),Length\n500,74\n1250,1514\n2000,60\n", THREE, {.time_unit = "ms"}},
        {"0.5 74\n", "error: --time-unit is", {.time_unit = "bytes"}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void a_unit_is_never_silently_taken_for_seconds(void **state)
{
    (void)state;
    const char *const in_ms = "0.5:74 1.25:60", *const in_s = "500:74 1250:60";
    const char *const doubted = "500:74 1250:60 !time_unit", *const refused = "error: the unit of";
    const char *const headings[][2] = {
        {"Time (milli-seconds),Size", in_ms},
        {"t_s (ms),Size", in_ms},
        {"\320\222 (\320\274\321\201),Size", in_ms},
        {"# All times are in milliseconds", in_ms},
        {"Time unit: ms\n\ntime,size", in_ms},
        {"# times in ms\ntime (s),size", in_s},
        {"# times made in ns-2", in_s},
        {"# time resolution: microseconds", in_s},
        {"Time (format as specified),Size", in_s},
        {"# the router logs its times in ms", doubted},
        {"Time (shakes),Size", doubted},
        {"Time (s/1000),Size", refused},
        {"Time (?s),Size", refused},
        {"Time (s.us),Size", refused},
    };
    for (size_t i = 0; i < SS_COUNT(headings); i++)
        check_cases(
            &(text_case){text_of("%s\n500,74\n1250,60\n", headings[i][0]), headings[i][1], {0}}, 1);
}

static void a_header_may_look_like_data(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"0,1\n1,74\n2,60\n4,60\n5,60\n7,60\n8,60\n9,60\n",
         "1:74 2:60 4:60 5:60 7:60 8:60 9:60 !doubtful_header",
         {0}},
        {"0,1\n1,74\n2,6\n4,60\n5,60\n7,60\n8,60\n9,60\n",
         "0:1 1:74 2:6 4:60 5:60 7:60 8:60 9:60",
         {0}},
        {"10 ms\n5\n1\n7\n0\n3\n2\n9\n", "5 1 7 0 3 2 9 !doubtful_header", {0}},
        {"\"time,size\"\n\"0.5,74\"\n\"1.25,60\"\n",
         "error: file:2: the whole row is one quoted cell",
         {0}},
    };
    check_cases(cases, SS_COUNT(cases));
    const char *const pandas = text_of("0\n%s", numbered_lines("%zu.0\n0.5\n", 20));
    assert_contains(outcome_of(scratch_file("pandas", pandas), NULL), "19 0.5 !doubtful_header");
}

static void known_forms_need_no_header(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"0.5 2 4 23 1024 74\n1.25 3 4 23 1024 0\n", "0.5:74 1.25:0", {0}},
        {"0.5 2 4 23 1024 74\n1.25 3 4 23 1024\n2 3 4 23 1024 0\n",
         "error: file:2: the size is missing",
         {0}},
        {"1\t\tI\t\t500\t\t74\n2\t\tP\t\t2000\t\t60\n3\t\tB\t\t1250\t\t1514\n", THREE, {0}},
        {"1 I 0.000 919\n2 P 33.367 1161\n", "0:919 0.033367:1161", {0}},
        {"1 I 0.00 919\n2 P 0.04 1161\n", "0:919 0.04:1161", {0}},
        {"Frame No.  Frametype  Time[ms]  Length [byte]\n-----------\n0 I 500 74\n1 P 2000 60\n2 B "
         "1250 1514\n",
         THREE,
         {0}},
        {"  1 0.5 192.0.2.1 \342\206\222 192.0.2.2 UDP 74 53 \342\206\222 53 Len=32\n  2 1.25 "
         "192.0.2.1 \342\206\222 192.0.2.2 TCP 1514 80 \342\206\222 99 [ACK] Seq=1 Ack=1\n  3 2.0 "
         "aa:bb:cc:00:00:01 \342\206\222 Broadcast ARP 60 Who has 192.0.2.9?\n",
         THREE,
         {0}},
        {"0.5 192.168.100.200 192.168.100.201 udp 74\n1.25 192.168.100.200 10.0.0.1 tcp 1514\n2 "
         "10.0.0.1 10.0.0.2 udp 60\n",
         THREE,
         {0}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void doubtful_columns_are_refused_until_named(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"0.5 80 74\n1.25 53 1514\n2 80 60\n",
         "error: file:1: cannot tell which column holds the sizes; --size-column",
         {0}},
        {"0.5 80 74\n1.25 53 1514\n2 80 60\n", THREE, {.size_column = "3"}},
        {"0.5 80 74\n1.25 53 1514\n", "0.5:0 1.25:0", {.size_column = "none"}},
        {"74 0.5\n1514 1.25\n60 2\n", THREE, {.time_column = "2"}},
        {"Time,Time,Length\n1,0.5,74\n2,1.25,1514\n",
         "error: may hold the times; --time-column picks one",
         {0}},
        {"time,size,length\n0.5,1,74\n1.25,2,1514\n2,2,60\n",
         "error: both column \"size\" and column \"length\"",
         {0}},
        {"time,size,Length (B)\n0.5,1,74\n1.25,2,1514\n2,2,60\n", THREE, {.size_column = "length"}},
        {"time,size\n0.5,74\n",
         "error: --size-column \"len\" matches no column; give a column's name, or its number from "
         "1 (the columns are \"time\", \"size\")",
         {.size_column = "len"}},
        {"0.5 74\n", "error: --time-column \"3\" matches no column", {.time_column = "3"}},
        {"0.5 74\n", "error: name the same column", {.time_column = "1", .size_column = "1"}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void gaps_are_summed(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"frame.time_delta,frame.len\n0.5,74\n0.75,1514\n0.75,60\n", THREE, {0}},
        {"frame.time_delta,frame.len\n0.5,74\n1.5,60\n-0.75,1514\n", THREE, {0}},
        {"Inter-arrival time (ms),Size\n500,74\n750,1514\n750,60\n", THREE, {0}},
        {"0.5 74\n0.75 1514\n0.75 60\n", THREE, {.input = SELFSIM_INPUT_GAPS}},
        {"0.5 74\n0.25 x\n0.5 1514\n0.75 60\n",
         THREE " !skipped_lines",
         {.input = SELFSIM_INPUT_GAPS, .skip_bad = true}},
        {"0.5\n0.75\n", "0:0 0.5:0 1.25:0", {.input = SELFSIM_INPUT_GAPS}},
        {"frame.time_delta\n0\n0.75\n", "0:0 0.75:0", {.input = SELFSIM_INPUT_GAPS}},
        {"gap (ms)\n500\n750\n", "0:0 0.5:0 1.25:0", {.input = SELFSIM_INPUT_GAPS}},
        {"0.4\n0.4\n0.4\n0.4\n",
         "0:0 0:0 0.000000001:0 0.000000001:0 0.000000002:0",
         {.input = SELFSIM_INPUT_GAPS, .time_unit = "ns"}},
        {"0.5\n-0.25\n",
         "error: file:2: the gap \"-0.25\" is negative",
         {.input = SELFSIM_INPUT_GAPS}},
        {"4e9\n4e9\n",
         "error: file:2: the gap \"4e9\" is past the limit",
         {.input = SELFSIM_INPUT_GAPS}},
        {"No.,Time,Length\n1,0,60\n2,0.3,60\n3,0.1,60\n4,0.9,60\n5,0.2,60\n6,0.4,60\n7,0.1,60\n8,0."
         "2,60\n",
         "error: --input gaps reads it as gaps",
         {0}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void times_may_be_clocks_and_dates(void **state)
{
    (void)state;
    const text_case cases[] = {
        {"Time,Length\n23:59:59.5,74\n00:00:00.25,60\n23:59:59.75,66\n",
         "86399.5:74 86399.75:66 86400.25:60",
         {0}},
        {"00:00:01,74\n00:00:02,1514\n00:00:04,60\n", "1:74 2:1514 4:60", {0}},
        {"Time;Length\n59:59,5;74\n00:00,5;60\n", "3599.5:74 3600.5:60", {0}},
        {"1970-01-01 00:00:00.5 74\n1970-01-01 00:00:01.25 1514\n1970-01-01 00:00:02 60\n",
         THREE,
         {0}},
        {"1970/002 00:00:01 74\n1970/002 00:00:02 60\n", "86401:74 86402:60", {0}},
        {"1/13/1970 12:00:01 AM 74\n1/13/1970 1:00:00 PM 60\n", "1036801:74 1083600:60", {0}},
        {"Jan  1, 1970 01:00:00.5 CET,74\nJan  1, 1970 02:00:01.25 CEST,1514\nJan  1, 1970 "
         "00:00:02 UTC,60\n",
         THREE,
         {0}},
        {"Jan  1, 1970 00:00:00.5 UTC\t74\nJan  1, 1970 00:00:01.25 UTC\t1514\nJan  1, 1970 "
         "00:00:02 UTC\t60\n",
         THREE,
         {0}},
        {"Date,Time,Length\n1970-01-01,23:00:00,74\n1970-01-03,01:00:00,60\n",
         "82800:74 176400:60",
         {0}},
        {"1970-01-01T00:00:00.5Z\n1970-01-01T00:00:02Z\n", "0.5:0 2:0", {0}},
        {"Time,Length\n12/01/1970 00:00,74\n13/01/1970 00:00,60\n", "950400:74 1036800:60", {0}},
        {"Time,Length\n02/01/1970 00:00:00,74\n02/01/1970 00:00:01,60\n",
         "86400:74 86401:60 !date_order",
         {0}},
        {"Time,Length\n01/02/1970 00:00,74\n01/03/1970 00:00,60\n",
         "error: file:3: the time \"01/03/1970 00:00\" may have the day or the month first (column "
         "\"Time\"); --date-order",
         {.skip_bad = true}},
        {"Time,Length\n01/02/1970 00:00,74\n01/03/1970 00:00,60\n",
         "86400:74 172800:60",
         {.date_order = "mdy"}},
        {text_of("%s01/13/1970 00:00:00,60\n",
                 numbered_lines("01/12/1970 23:59:59.%04zu,74\n", 1500)),
         "error: file:1501: the time \"01/13/1970 00:00:00\" shows that day and month were mixed "
         "up",
         {0}},
        {"Time,Length\n2023-02-28 10:00,74\n2023-02-29 10:00,60\n",
         "error: file:3: the time \"2023-02-29 10:00\" is not in the calendar",
         {0}},
        {"Time,Length\n2023-02-28 10:00,74\n10:01,60\n",
         "error: is not written like the times before it",
         {0}},
        {"Time,Length\n2023-02-28 10:00 ABC,74\n2023-02-28 10:01 XYZ,60\n",
         "error: changes time zone",
         {0}},
    };
    check_cases(cases, SS_COUNT(cases));
}

static void the_columns_and_unit_are_reported(void **state)
{
    (void)state;
    const struct {
        const char *text, *format, *time, *unit, *size;
    } cases[] = {
        {"Len,Arrival (ms)\n74,1\n60,3\n", "text", "Arrival (ms)", "ms", "Len"},
        {"0 I 0 74\n1 P 40 60\n", "video", "3", "ms", "4"},
        {"Date,Time,L\344nge\n2024-01-01,10:00,74\n", "text", "Date + Time", "date", "L\\xE4nge"},
    };
    for (size_t i = 0; i < SS_COUNT(cases); i++) {
        const json_t *trace = json_object_get(
            run_json("selfsim info %s", scratch_file("file", cases[i].text)), "trace");
        assert_string_equal(json_string_value(json_object_get(trace, "format")), cases[i].format);
        assert_string_equal(json_string_value(json_object_get(trace, "time_column")),
                            cases[i].time);
        assert_string_equal(json_string_value(json_object_get(trace, "time_unit")), cases[i].unit);
        assert_string_equal(json_string_value(json_object_get(trace, "size_column")),
                            cases[i].size);
    }
}

static void rows_that_may_not_be_packets_are_pointed_out(void **state)
{
    (void)state;
    const char *const counts = scratch_file("counts", numbered_lines("%zu 1%zu\n", 40));
    assert_contains(outcome_of(counts, NULL), "39:139 !even_times");
    const char *const gaps = scratch_file("gaps", numbered_lines("0.5 74\n0.%zu1 60\n", 40));
    assert_contains(outcome_of(gaps, NULL), "!falling_times");
    const char *const flows =
        text_of("time,packets,bytes\n%s", numbered_lines("%zu,5,900\n%zu.1,2,80\n", 20));
    assert_contains(outcome_of(scratch_file("flows", flows), NULL), "19.1:80 !rows_as_packets");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(columns_are_found_by_name),
        cmocka_unit_test(row_numbers_are_never_times),
        cmocka_unit_test(units_are_honoured),
        cmocka_unit_test(a_unit_is_never_silently_taken_for_seconds),
        cmocka_unit_test(a_header_may_look_like_data),
        cmocka_unit_test(known_forms_need_no_header),
        cmocka_unit_test(doubtful_columns_are_refused_until_named),
        cmocka_unit_test(gaps_are_summed),
        cmocka_unit_test(times_may_be_clocks_and_dates),
        cmocka_unit_test(the_columns_and_unit_are_reported),
        cmocka_unit_test(rows_that_may_not_be_packets_are_pointed_out),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
