"""Measures the IP underlay: memory a peer, and its routing against ns-3's own."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple

MAX_KB_A_PEER = 25
MIN_SPEED_UP = 10


class Cost(NamedTuple):
    seconds: float
    kilobytes: float


def measure(program: str, *flags: str) -> Cost:
    """Returns the wall time and the peak memory of one whole run."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.monotonic()
        process = subprocess.Popen(
            [program, "--queries=20", f"--out={folder}", *flags],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(process.pid, 0)
        if status != 0:
            sys.exit(f"error: discovery-sim {' '.join(flags)} failed")
        return Cost(time.monotonic() - start, usage.ru_maxrss * 1024 / 1000)


def report(line: str, met: bool) -> bool:
    print(f"{line}: {'met' if met else 'MISSED'}", flush=True)
    return met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of discovery-sim")
    program = parser.parse_args().program

    met = True
    for protocol in ("tree", "forest"):
        size = measure(program, f"--protocol={protocol}", "--peers=10000").kilobytes / 10000
        line = f"{protocol}, 10,000 peers: {size:.1f} kB a peer (at most {MAX_KB_A_PEER})"
        met &= report(line, size <= MAX_KB_A_PEER)

    flags = ("--protocol=tree", "--peers=5000")
    table = measure(program, *flags).seconds
    for routing in ("nix", "global"):
        other = measure(program, *flags, f"--routing={routing}").seconds
        line = (
            f"tree, 5,000 peers: table {table:.1f} s, {routing} {other:.1f} s, "
            f"{other / table:.1f} times faster (at least {MIN_SPEED_UP})"
        )
        met &= report(line, other / table >= MIN_SPEED_UP)
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
