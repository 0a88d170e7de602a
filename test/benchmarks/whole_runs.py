"""Measures the time and memory of whole runs of discovery-sim."""

import argparse
import functools
import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

MAX_KB_A_PEER = {"tree": 2, "forest": 3, "maan": 6, "squid": 6}
MAX_KB_A_PEER_ON_IP = 20
MAX_GROWTH_OF_MEMORY = 11
MAX_GROWTH_OF_TIME = 2
MIN_SPEED_UP = 10
MAX_SQUID_GB = 2
MAX_KADEMLIA_GB = 1.5
ROUTERS = 50000
RELEASE = "151c01800459b38db88cbc4d087239bd85e0d858"
MIN_TIMES_RELEASE = 3
MIN_TIMES_RELEASE_IN_SET_UP = 2
MAX_TIME_FOR_TEN_TIMES = 13


class Cost(NamedTuple):
    seconds: float
    kilobytes: float
    datagrams: int
    cpu_seconds: float
    setup_seconds: float


def measure(program: str, *flags: str, launcher: Sequence[str] = ()) -> Cost:
    """Returns the times of one whole run, and the peak memory of its largest process."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.monotonic()
        process = subprocess.Popen(
            [*launcher, program, "--queries=20", f"--out={folder}", *flags],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.monotonic() - start
        if status != 0:
            sys.exit(f"error: discovery-sim {' '.join(flags)} failed")
        (figures,) = json.loads(Path(folder, "summary.json").read_text())["protocols"].values()
        if figures["completed"] < figures["queries"]:
            sys.exit(f"error: discovery-sim {' '.join(flags)} left queries partial")
        datagrams = sum(part["datagrams"] for part in figures["traffic"].values())
        cpu = usage.ru_utime + usage.ru_stime
        return Cost(seconds, usage.ru_maxrss * 1024 / 1000, datagrams, cpu, figures["setupSeconds"])


def report(line: str, met: bool) -> bool:
    print(f"{line}: {'met' if met else 'MISSED'}", flush=True)
    return met


def get_workload(protocol: str, peers: int, underlay: str = "fast") -> list[str]:
    size = [f"--peers={peers}", f"--updates={peers // 10}", "--queries=100", "--selectivity=0.001"]
    return [f"--protocol={protocol}", f"--underlay={underlay}", *size]


def compare_sizes(name: str, peers: int, small: Cost, large: Cost) -> bool:
    memory = large.kilobytes / small.kilobytes
    pace = large.seconds / large.datagrams / (small.seconds / small.datagrams)
    line = (
        f"{name}, {peers // 10:,} to {peers:,} peers: {memory:.1f} times the memory (at most "
        f"{MAX_GROWTH_OF_MEMORY}), {pace:.2f} times the time a datagram (at most "
        f"{MAX_GROWTH_OF_TIME})"
    )
    return report(line, memory <= MAX_GROWTH_OF_MEMORY and pace <= MAX_GROWTH_OF_TIME)


def check_size(name: str, peers: int, cost: Cost, limit: float) -> bool:
    line = (
        f"{name}, {peers:,} peers: {cost.datagrams:,} datagrams in {cost.seconds:.0f} s, "
        f"{cost.kilobytes / peers:.2f} kB a peer (at most {limit})"
    )
    return report(line, cost.kilobytes / peers <= limit)


def rate(program: str) -> bool:
    return subprocess.run([Path(program).with_name("discovery-datagram-rate")]).returncode == 0


def build_release(program: str) -> str:
    """Builds the release from the project's history, beside the program. Returns its path."""
    folder = Path(program).with_name("released-source")
    if not (folder / "CMakeLists.txt").exists():
        root = Path(__file__).resolve().parents[2]
        archive = subprocess.run(["git", "-C", root, "archive", RELEASE], stdout=subprocess.PIPE)
        if archive.returncode != 0:
            sys.exit(f"error: this part needs a git clone that has commit {RELEASE}")
        folder.mkdir(exist_ok=True)
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
    build = folder / "build"
    quietly = functools.partial(subprocess.run, stdout=subprocess.DEVNULL, check=True)
    quietly(["cmake", "-S", folder, "-B", build, "-G", "Ninja"])
    quietly(["ninja", "-C", build, "-j", str(os.cpu_count() or 1), "discovery-sim"])
    return str(build / "discovery-sim")


def measure_in_turns(runs: Sequence[Sequence[str]], rounds: int = 5) -> list[float]:
    """Returns the median CPU time of each command. A change in the machine's speed falls on all."""
    times = [[measure(*run).cpu_seconds for run in runs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times)]


def release(program: str) -> bool:
    met = True
    released = build_release(program)
    for workload in (
        "--protocol=maan --queries=100000 --selectivity=0.00001 --updates=0 --duration=100s",
        "--protocol=tree --queries=500 --updates=100000",
        "--protocol=maan --upkeep --queries=10",
    ):
        flags = ["--underlay=fast", "--peers=10000", *workload.split()]
        before, now = measure_in_turns([[released, *flags], [program, *flags]])
        line = (
            f"{workload}: {now:.2f} s of CPU time, and {before:.2f} s in the release; "
            f"{before / now:.2f} times as fast (at least {MIN_TIMES_RELEASE})"
        )
        met &= report(line, before / now >= MIN_TIMES_RELEASE)
    flags = [*get_workload("tree", 10**6), "--queries=1", "--updates=0"]
    before, now = (measure(path, *flags).setup_seconds for path in (released, program))
    line = (
        f"tree, a million peers: set up in {now:.1f} s, and {before:.1f} s in the release; "
        f"{before / now:.2f} times as fast (at least {MIN_TIMES_RELEASE_IN_SET_UP})"
    )
    return report(line, before / now >= MIN_TIMES_RELEASE_IN_SET_UP) and met


def growth(program: str) -> bool:
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for count in (3000, 30000):
            terms = (f"{i / count} <= a0 <= {(i + 0.3) / count}" for i in range(count))
            Path(folder, str(count)).write_text(" or ".join(terms))
        for name, size, flags in (
            ("central's peers and queries", 2000, "--selectivity=0.0001 --peers={0} --queries={0}"),
            ("a query's terms", 3000, f"--queries=1 --queryList={folder}/{{0}}"),
            ("a ring that joins", 200, "--protocol=maan --converged=false --peers={0}"),
        ):
            command = [program, "--underlay=fast", "--protocol=central"]
            small, large = measure_in_turns(
                [[*command, *flags.format(n).split()] for n in (size, 10 * size)]
            )
            line = (
                f"{name}, {size:,} to {10 * size:,}: {small:.2f} to {large:.2f} s, "
                f"{large / small:.1f} times as long (at most {MAX_TIME_FOR_TEN_TIMES})"
            )
            met &= report(line, large / small <= MAX_TIME_FOR_TEN_TIMES)
    return met


def million(program: str) -> bool:
    met = True
    for protocol, limit in MAX_KB_A_PEER.items():
        costs = [measure(program, *get_workload(protocol, 10**power)) for power in (4, 5, 6)]
        met &= compare_sizes(protocol, 10**5, costs[0], costs[1])
        met &= compare_sizes(protocol, 10**6, costs[1], costs[2])
        met &= check_size(protocol, 10**6, costs[2], limit)
    return met


def ip(program: str) -> bool:
    met = True
    for protocol in ("tree", "maan"):
        small, large = (measure(program, *get_workload(protocol, n, "ip")) for n in (10**4, 10**5))
        met &= compare_sizes(f"{protocol} on ip", 10**5, small, large)
        met &= check_size(f"{protocol} on ip", 10**5, large, MAX_KB_A_PEER_ON_IP)
    return met


def duration(program: str) -> bool:
    met = True
    for protocol in ("tree", "maan"):
        flags = [f"--protocol={protocol}", "--underlay=fast", "--peers=100", "--selectivity=0.001"]
        short, long = (
            measure(program, *flags, f"--duration={n}h", f"--queries={n}e3", f"--updates={n}e4")
            for n in (100, 1000)
        )
        added = (long.kilobytes - short.kilobytes) * 1000 / (900 * 11000)
        line = (
            f"{protocol}, 100 peers: {short.kilobytes / 1000:.0f} MB for 100 hours, "
            f"{long.kilobytes / 1000:.0f} MB for 1,000: {added:.2f} bytes for each added query or "
            f"update (less than one)"
        )
        met &= report(line, added < 1)
    return met


def write_routers(path: Path, hubs: bool) -> None:
    """Writes a grid, or a graph in which each router links to two others by their degree."""
    generator = random.Random(1)
    ends = [0]
    with open(path, "w") as file:
        for router in range(1, ROUTERS):
            grid = [router - 1] * (router % 250 > 0) + [router - 250] * (router >= 250)
            for other in generator.choices(ends, k=2) if hubs else grid:
                print(f"r{router} r{other} {generator.uniform(0.1, 10 if hubs else 1)}", file=file)
                ends += [router, other]


def routers(program: str) -> bool:
    met = True
    table = ROUTERS * ROUTERS * 4 / 1e9
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "routers")
        for hubs, underlay in ((True, "fast"), (False, "fast"), (True, "ip")):
            write_routers(path, hubs)
            cost = measure(program, *get_workload("tree", 20000, underlay), f"--topology={path}")
            line = (
                f"{ROUTERS:,} routers {'with hubs' if hubs else 'in a grid'}, 20,000 peers, "
                f"{underlay}: {cost.seconds:.0f} s, {cost.kilobytes / 1e6:.2f} GB (at most a "
                f"quarter of the {table:.0f} GB of all next hops)"
            )
            met &= report(line, cost.kilobytes / 1e6 <= table / 4)
    return met


def mpi(program: str) -> bool:
    launcher = ["mpirun", "-np", "2", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
    for protocol, peers, underlay in (
        ("tree", 10**4, "ip"),
        ("tree", 10**6, "fast"),
        ("maan", 10**6, "fast"),
    ):
        flags = get_workload(protocol, peers, underlay)
        one, two = measure(program, *flags), measure(program, *flags, launcher=launcher)
        print(
            f"{protocol}, {peers:,} peers, {underlay}: {one.seconds:.0f} s and "
            f"{one.kilobytes / 1e6:.2f} GB alone; on 2 ranks {one.seconds / two.seconds:.2f} times "
            f"as fast, with {two.kilobytes / 1e6:.2f} GB on the larger",
            flush=True,
        )
    return True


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


def kademlia(program: str) -> bool:
    met = True
    for index in ("bucketed", "pht"):
        cost = measure(program, *get_workload(index, 10**5), "--dht=kademlia")
        line = (
            f"{index} on Kademlia, 100,000 peers: {cost.seconds:.0f} s, "
            f"{cost.kilobytes / 1e6:.2f} GB (at most {MAX_KADEMLIA_GB})"
        )
        met &= report(line, cost.kilobytes / 1e6 <= MAX_KADEMLIA_GB)
    return met


def main() -> int:
    usual: list[Callable[[str], bool]] = [rate, million, ip, duration, routers, routing, squid]
    usual += [kademlia, growth, release]
    parts = {part.__name__: part for part in [*usual, mpi]}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", help="the path of discovery-sim")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)}; by default all but mpi")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"unknown part {min(unknown)}")
    results = [part(arguments.program) for part in [parts[n] for n in arguments.parts] or usual]
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
