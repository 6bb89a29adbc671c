"""Times selfsim beside its peers, on cached files, and prints a Markdown table.

Usage: bench.py SELFSIM FOLDER [ROW...]
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Callable

sys.dont_write_bytecode = True
from inputs import Inputs  # noqa: E402

Command = list[str]

PEERS = ["mawk", "igzip", "capinfos", "editcap", "ns", "time"]
MAWK_BINS = """NR == 1 { first = $1 }
{ bin = int(($1 - first) * 100); packets[bin]++; bytes[bin] += $2 }
END { for (i = 0; i < bin; i++) printf "%.2f,%d,%d\\n", i / 100, packets[i], bytes[i] }"""


def seconds(*commands: Command, runs: int = 7) -> list[float]:
    """The median wall time of each command. They take turns, after one run to fill the cache."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs + 1):
        for command, own in zip(commands, times):
            start = time.perf_counter()
            subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
            own.append(time.perf_counter() - start)
    return [statistics.median(own[1:]) for own in times]


def megabytes(command: Command) -> float:
    done = subprocess.run(["time", "-f", "%M", *command], stdout=subprocess.DEVNULL,
                          stderr=subprocess.PIPE, check=True)
    return int(done.stderr.split()[-1]) * 1024 / 1e6


def row(work: str, ours: str, peer: str, result: str, target: str, met: bool) -> None:
    print(f"| {work} | {ours} | {peer} | {result} | {target} | {'yes' if met else '**no**'} |",
          flush=True)


def faster(work: str, ours: float, name: str, peer: float, times: float) -> None:
    row(work, f"{ours:.3f} s", f"{name} {peer:.3f} s", f"{peer / ours:.1f} times as fast",
        f"at least {times:g}", peer / ours >= times)


def within(work: str, ours: float, name: str, peer: float, times: float) -> None:
    row(work, f"{ours:.3f} s", f"{name} {peer:.3f} s", f"{ours / peer:.2f} times as long",
        f"at most {times:g}", ours / peer <= times)


def series(path: str) -> Command:
    return ["selfsim", "series", path, "--bin", "10ms", "--csv"]


def mawk(path: str) -> Command:
    return ["mawk", MAWK_BINS, path]


def bench_text(files: Inputs) -> None:
    work = "`series`, 10M packets of fixed-width text"
    ours, awk, count = seconds(series(files["fixed"]), mawk(files["fixed"]), ["wc", "-l", files["fixed"]])
    faster(work, ours, "mawk", awk, 25)
    within(work, ours, "`wc -l`", count, 2)
    ours, count = seconds(series(files["ragged"]), ["wc", "-l", files["ragged"]])
    within("the same, ragged", ours, "`wc -l`", count, 3)


def bench_gzip(files: Inputs) -> None:
    ours, peer = seconds(series(files["fixed.gz"]), ["igzip", "-t", files["fixed.gz"]])
    within("the same, gzipped", ours, "`igzip -t`", peer, 1.3)


def bench_pcap(files: Inputs) -> None:
    for kind in ("pcap", "pcapng"):
        ours, peer = seconds(series(files[kind]), ["capinfos", files[kind]])
        faster(f"`series`, 5M packets of {kind}", ours, "capinfos", peer, 8)
        ours, peer = seconds(series(files[kind]), ["capinfos", "-c", "-d", "-u", files[kind]])
        faster("the same, against capinfos without its checksums", ours, "`capinfos -cdu`", peer, 8)


def bench_replay(files: Inputs) -> None:
    """Each side's whole run, reading included, over its packets and loads."""
    trace = json.loads(subprocess.check_output(["selfsim", "info", files["fixed"], "--json"]))["trace"]
    script = str(Path(__file__).with_name("fifo.tcl"))
    simulate = ["ns", script, files["ns2"], str(2 * trace["bits_per_s"]), str(trace["duration_s"] / 10)]
    simulated = int(subprocess.check_output(simulate, stderr=subprocess.DEVNULL).split()[0])
    ours, peer = seconds(["selfsim", "replay", files["fixed"], "--buffer", "100p"], simulate, runs=5)
    ours_ns, peer_ns = 1e9 * ours / (9 * trace["packets"]), 1e9 * peer / simulated
    row("`replay`, 10M packets, nine loads: a packet and load", f"{ours_ns:.1f} ns",
        f"ns-2 {peer_ns:.0f} ns", f"{peer_ns / ours_ns:.0f} times as fast", "at least 50, and 5 ns",
        peer_ns / ours_ns >= 50 and ours_ns <= 5)


def bench_analyze(files: Inputs) -> None:
    whittle, analyze, awk = seconds(["selfsim", "hurst", files["fgn"], "--method", "whittle"],
                                    ["selfsim", "analyze", files["fixed"]], mawk(files["fixed"]), runs=5)
    faster("Whittle on 2^20 points, reading included", whittle, "mawk, as above,", awk, 15)
    within("`analyze`, 10M packets", analyze, "mawk, only binning,", awk, 1)


def bench_fits(files: Inputs) -> None:
    times = seconds(["selfsim", "hurst", files["fgn"]], ["selfsim", "tail", files["pareto"]], runs=5)
    for work, ours in zip(("`hurst`, all estimators, 2^20 points", "`tail`, a million distinct values"), times):
        row(work, f"{ours:.3f} s", "", "", "at most 1 s", ours <= 1)


def bench_scale(files: Inputs) -> None:
    short, long = (["selfsim", "analyze", files[name]] for name in ("fixed", "long"))
    long_s, short_s = seconds(long, short, runs=3)
    within("`analyze`, 100M packets", long_s, "10M packets", short_s, 10)
    peak = megabytes(long)
    row("its peak memory", f"{peak:.0f} MB", f"10M packets {megabytes(short):.0f} MB", "",
        "at most 256 MB", peak <= 256)
    small, large = (megabytes(["selfsim", "series", files[name], "--csv"]) for name in ("fixed", "long"))
    row("peak memory of `series`, 100M packets", f"{large:.0f} MB", f"10M packets {small:.0f} MB", "",
        "no growth with packets", large <= 1.5 * small)


ROWS: dict[str, Callable[[Inputs], None]] = {
    "text": bench_text,
    "gzip": bench_gzip,
    "pcap": bench_pcap,
    "replay": bench_replay,
    "analyze": bench_analyze,
    "fits": bench_fits,
    "scale": bench_scale,
}


def main(program: str, folder: str, *names: str) -> None:
    missing = [peer for peer in PEERS if not shutil.which(peer)]
    if missing:
        sys.exit(f"Missing: {', '.join(missing)}. Run tools/bootstrap packages bench.")
    if set(names) - set(ROWS):
        sys.exit(f"The rows are: {' '.join(ROWS)}")
    os.environ["PATH"] = f"{Path(program).resolve().parent}:{os.environ['PATH']}"
    files = Inputs(Path(folder))
    print("| work | selfsim | beside it | ratio | target | met |\n|---|---|---|---|---|---|")
    for name in names or ROWS:
        ROWS[name](files)


if __name__ == "__main__":
    main(*sys.argv[1:])
