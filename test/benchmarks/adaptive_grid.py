"""Compares `adaptive` with the best of its rivals in each cell of a grid of workloads.

Usage: adaptive_grid.py DISCOVERY-SIM [FIRST-SEED] > cells.csv
Each cell has a seed of its own. With DISCOVERY_DATA_DIR there are cells of real inputs too.
"""

import csv
import itertools
import json
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

RATES = (0.1, 1, 10, 100, 1000, 10000)
MARGIN = 1.3
REAL_QUERIES = (
    "load >= 90",
    "load >= 30",
    "load <= 5",
    "load <= 5 and gpu >= 8 and cpu_milli >= 96000 and memory_mib >= 700000",
    "load <= 20 and gpu >= 2 and cpu_milli >= 32000 and memory_mib >= 131072",
)
# Beyond these rates a rival's updates alone cost far more than the best, and take long to
# simulate. It then runs without them, and competes in latency only.
MOST_RATES = {"maan-tuned": 100, "squid-tuned": 100, "pht": 10}


class Cell(NamedTuple):
    workload: str
    rate: float
    flags: list[str]
    without_updates: str


class Figures(NamedTuple):
    kilobytes: float
    p95: float


def count_queries(rate: float, least: int, most: int) -> int:
    return round(max(least, min(most, 25000 / rate)))


def write_queries(path: Path, count: int, selectivity: float, skewed: bool) -> None:
    """Each asks for a range of one of eight attributes."""

    def get_value(share: float) -> float:
        return math.exp(1.5 * statistics.NormalDist().inv_cdf(share)) if skewed else 1000 * share

    dice = random.Random(path.name)
    with open(path, "w") as file:
        for _ in range(count):
            start = dice.random() * (1 - selectivity)
            low, high = get_value(start), get_value(start + selectivity)
            print(f"{low!r} <= a{dice.randrange(8)} <= {high!r}", file=file)


def list_synthetic(folder: Path) -> Iterator[Cell]:
    for (attributes, asked), skewed, drift, selectivity, rate in itertools.product(
        ((1, 1), (4, 4), (8, 8), (8, 1)), (False, True), (0, 0.01), (0.0001, 0.01, 0.5), RATES
    ):
        values = "lognormal" if skewed else "uniform"
        workload = f"{asked} of {attributes} {values}, drift {drift}, selectivity {selectivity}"
        domain: dict[str, object] = {"type": "real", "min": 0, "max": 1000}
        if skewed:
            domain["distribution"] = ["lognormal", 0, 1.5]
        listed = [dict(domain, name=f"a{number}") for number in range(attributes)]
        schema = folder / f"{attributes}-{values}.json"
        schema.write_text(json.dumps({"format": 1, "attributes": listed}))
        queries = count_queries(rate, 12, 50)
        flags = ["--peers=1000", f"--schema={schema}", f"--duration={queries}min"]
        flags += [f"--updates={round(rate * queries)}", *([f"--drift={drift}"] if drift else [])]
        if asked < attributes:
            path = folder / f"{workload}, rate {rate}".replace(",", "")
            write_queries(path, queries, selectivity, skewed)
            flags += [f"--queryList={path}"]
        else:
            flags += [f"--queries={queries}", f"--selectivity={selectivity}"]
            flags += [f"--attributes={attributes}"]
        yield Cell(workload, rate, flags, "--updates=0")


def list_real(data: str) -> Iterator[Cell]:
    for query, rate in itertools.product(REAL_QUERIES, RATES):
        queries = count_queries(2 * rate, 6, 38)
        flags = [
            "--peers=1523",
            f"--topology={data}/topologies/1239.latencies.intra",
            f"--resources={data}/resources/alibaba_openb_node_list_all_node.csv",
            f"--trace=load={data}/traces/planetlab-20110303",
            f"--traceInterval={72000 / rate}s",  # about 1,200 values change in each
            f"--query={query}",
            f"--queries={queries}",
            f"--duration={queries}min",
        ]
        yield Cell(query, rate, flags, "--traceInterval=1d")


def measure(program: str, rows: list[str], flags: list[str]) -> dict[str, Figures]:
    if not rows:
        return {}
    with tempfile.TemporaryDirectory() as out:
        command = [program, "--underlay=fast", f"--protocol={','.join(rows)}", f"--out={out}"]
        subprocess.run([*command, *flags], check=True, capture_output=True)
        protocols = json.loads(Path(out, "summary.json").read_text())["protocols"]
    return {
        name: Figures(row["totalBytes"] / row["queries"] / 1000, row["latencyMs"]["p95"])
        for name, row in protocols.items()
    }


def compare(program: str, cell: Cell, seed: int) -> dict[str, str | float]:
    flags = [*cell.flags, f"--RngRun={seed}"]
    spared = [name for name, most in MOST_RATES.items() if cell.rate > most]
    rows = ["adaptive", "tree-tuned", "flood", *(name for name in MOST_RATES if name not in spared)]
    rivals = measure(program, rows, flags)
    own = rivals.pop("adaptive")
    for name, figures in measure(program, spared, [*flags, cell.without_updates]).items():
        rivals[name] = Figures(math.inf, figures.p95)
    cheapest = min(rivals, key=lambda name: rivals[name].kilobytes)
    fastest = min(rivals, key=lambda name: rivals[name].p95)
    return {
        "workload": cell.workload,
        "rate": cell.rate,
        "kB": round(own.kilobytes, 2),
        "cheapest": cheapest,
        "bytesRatio": round(own.kilobytes / rivals[cheapest].kilobytes, 3),
        "p95Ms": round(own.p95),
        "fastest": fastest,
        "latencyRatio": round(own.p95 / rivals[fastest].p95, 3),
        "fastestRivalKB": round(rivals[fastest].kilobytes, 2),
    }


def main() -> None:
    program, first_seed = sys.argv[1], int(sys.argv[2]) if len(sys.argv) > 2 else 100
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        data = os.environ.get("DISCOVERY_DATA_DIR")
        cells = [*(list_real(data) if data else []), *list_synthetic(Path(folder))]
        seeds = itertools.count(first_seed)
        results: list[dict[str, str | float]] = []
        for result in pool.map(compare, itertools.repeat(program), cells, seeds):
            if not results:
                csv.writer(sys.stdout).writerow(result)
            csv.writer(sys.stdout).writerow(result.values())
            sys.stdout.flush()
            results.append(result)
    for column in ("bytesRatio", "latencyRatio"):
        ratios = [float(result[column]) for result in results]
        print(
            f"{column}: median {statistics.median(ratios):.2f}, greatest {max(ratios):.2f}, "
            f"above 1 in {sum(ratio > 1 for ratio in ratios)} and above {MARGIN} in "
            f"{sum(ratio > MARGIN for ratio in ratios)} of {len(ratios)} cells",
            file=sys.stderr,
        )


if __name__ == "__main__":
    main()
