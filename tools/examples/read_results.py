"""Reads selfsim's JSON and CSV. Usage: python3 read_results.py TRACE"""

import csv
import json
import subprocess
import sys


def selfsim(*words: str) -> str:
    return subprocess.run(["selfsim", *words], check=True, stdout=subprocess.PIPE, text=True).stdout


def main(trace: str) -> None:
    result = json.loads(selfsim("analyze", "--json", "--utilization", "0.8", "--", trace))
    hurst = result["hurst"]
    low, high = hurst["ci95"]
    print(f"H {hurst['h']:.2f} ({low:.2f} to {high:.2f}), {hurst['verdict']}")
    for row in result["replay"]:
        print(f"buffer {row['buffer']}: wait {row['mean_wait_s']:.3g} s, loss {row['loss']:.3g}")

    bins = csv.DictReader(selfsim("series", "--csv", "--bin", "1s", "--", trace).splitlines())
    busiest = max(bins, key=lambda row: int(row["packets"]))
    print(f"busiest second: {busiest['packets']} packets from {busiest['start_s']} s")


if __name__ == "__main__":
    main(sys.argv[1])
