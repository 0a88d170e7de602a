"""Measures the time and memory of whole runs of discovery-sim."""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

MAX_KB_A_PEER = 25
MIN_SPEED_UP = 10
MAX_SQUID_GB = 2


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


def memory(program: str) -> bool:
    met = True
    for protocol in ("tree", "forest"):
        size = measure(program, f"--protocol={protocol}", "--peers=10000").kilobytes / 10000
        line = f"{protocol}, 10,000 peers: {size:.1f} kB a peer (at most {MAX_KB_A_PEER})"
        met &= report(line, size <= MAX_KB_A_PEER)
    return met


def routing(program: str) -> bool:
    met = True
    flags = ("--protocol=tree", "--peers=5000")
    table = measure(program, *flags).seconds
    for name in ("nix", "global"):
        other = measure(program, *flags, f"--routing={name}").seconds
        line = (
            f"tree, 5,000 peers: table {table:.1f} s, {name} {other:.1f} s, "
            f"{other / table:.1f} times faster (at least {MIN_SPEED_UP})"
        )
        met &= report(line, other / table >= MIN_SPEED_UP)
    return met


def find_words(folder: Path) -> Path:
    """Returns the real word list if there is one, or else 50,000 made-up words by Zipf's law."""
    if data := os.environ.get("DISCOVERY_DATA_DIR"):
        return Path(data) / "keywords" / "en_50k.txt"
    generator = random.Random(1)
    path = folder / "made-up-words.txt"
    with open(path, "w") as file:
        for rank in range(1, 50001):
            letters = generator.choices("abcdefghijklmnopqrstuvwxyz", k=generator.randint(3, 9))
            print("".join(letters), 10**8 // rank, file=file)
    return path


def squid(program: str) -> bool:
    met = True
    with tempfile.TemporaryDirectory() as folder:
        words = find_words(Path(folder))
        for count in (2, 3):
            size = ("--peers=5400", "--items=1000000", f"--attributes={count}")
            cost = measure(program, "--protocol=squid", f"--keywords={words}", *size)
            line = (
                f"squid, 5,400 peers, a million keys of {count} words from {words.name}: "
                f"{cost.seconds:.0f} s, {cost.kilobytes / 1e6:.2f} GB (at most {MAX_SQUID_GB})"
            )
            met &= report(line, cost.kilobytes / 1e6 <= MAX_SQUID_GB)
    return met


def main() -> int:
    parts = {part.__name__: part for part in (memory, routing, squid)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of discovery-sim")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}; by default all")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part {min(unknown)}")
    results = [parts[name](arguments.program) for name in arguments.parts or parts]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
