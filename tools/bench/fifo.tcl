# One drop-tail link in ns-2, fed from a trace of (gap in microseconds, size) pairs.
# Usage: ns fifo.tcl TRACE BITS_PER_S SECONDS; prints the packets that arrived and were dropped.
lassign $argv path rate seconds
set ns [new Simulator]
set from [$ns node]
set to [$ns node]
$ns duplex-link $from $to $rate 0ms DropTail
$ns queue-limit $from $to 100
set monitor [$ns monitor-queue $from $to ""]

set sender [new Agent/UDP]
$sender set packetSize_ 65535
set receiver [new Agent/Null]
$ns attach-agent $from $sender
$ns attach-agent $to $receiver
$ns connect $sender $receiver

set file [new Tracefile]
$file filename $path
set traffic [new Application/Traffic/Trace]
$traffic attach-tracefile $file
$traffic attach-agent $sender

$ns at 0 "$traffic start"
$ns at $seconds {puts "[$monitor set parrivals_] [$monitor set pdrops_]"; exit 0}
$ns run
