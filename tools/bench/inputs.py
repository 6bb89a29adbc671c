"""The benchmark's input files, each made when first needed and then kept."""

import itertools
import random
import shlex
import struct
import subprocess
from pathlib import Path

# About 2,500 s for ten million packets, so 250,000 bins of 10 ms.
TRAFFIC = "selfsim generate onoff --arrival-rate 4000"
FIXED = """mawk '!/^#/ { printf "%13.6f %5d\\n", $1, $2 }'"""

# Each line writes to stdout, or to {out}; {name} is another of these files.
RECIPES: dict[str, str] = {
    "fixed": f"{TRAFFIC} --count 10M | {FIXED}",
    "long": f"{TRAFFIC} --count 100M | {FIXED}",
    "ragged": "mawk '{ print $1, $2 }' {fixed}",
    "fixed.gz": "gzip -c {fixed}",
    "pcap": f"{TRAFFIC} --count 5M -o {{out}}.pcap >/dev/null && mv {{out}}.pcap {{out}}",
    "pcapng": "editcap -F pcapng {pcap} -",
    "fgn": "selfsim generate fgn --count 1048576",
}


class Inputs:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        folder.mkdir(parents=True, exist_ok=True)

    def __getitem__(self, name: str) -> str:
        path = self.folder / name
        if not path.exists():
            print(f"(making {path})", flush=True)
            part = self.folder / "part"
            self.make(name, part)
            part.rename(path)
        return str(path)

    def make(self, name: str, out: Path) -> None:
        if name == "pareto":
            draw = random.Random(1).paretovariate
            out.write_text("".join(f"{draw(1.5)!r}\n" for _ in range(1_000_000)))
        elif name == "ns2":
            out.write_bytes(self.as_ns2_trace(1_000_000))
        else:
            line = RECIPES[name].replace("{out}", shlex.quote(str(out)))
            for other in RECIPES:
                if "{" + other + "}" in line:
                    line = line.replace("{" + other + "}", shlex.quote(self[other]))
            with out.open("wb") as file:
                subprocess.run(["bash", "-o", "pipefail", "-c", line], stdout=file, check=True)

    def as_ns2_trace(self, count: int) -> bytes:
        records = bytearray()
        last_us = 0
        with open(self["fixed"]) as lines:
            for time, size in map(str.split, itertools.islice(lines, count)):
                now_us = round(float(time) * 1e6)
                records += struct.pack("!II", now_us - last_us, int(size))
                last_us = now_us
        return bytes(records)
