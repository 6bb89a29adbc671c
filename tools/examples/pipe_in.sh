#!/bin/sh
# Pipes a capture in through tcpdump and tshark. Usage: pipe_in.sh CAPTURE
set -eu

# As pcap. For live traffic, give "-i eth0 -c 1000000" in place of "-r -".
tcpdump -r - -w - udp <"$1" | selfsim info -

# As text. With -e, tcpdump prints the length of the whole frame.
tcpdump -r - -tt -n -e <"$1" | selfsim info -

# As fields, after one of Wireshark's display filters.
tshark -r "$1" -Y udp -T fields -E header=y -e frame.time_epoch -e frame.len | selfsim info -
