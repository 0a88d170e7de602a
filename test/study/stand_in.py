"""
Stands in for discovery-sim. The span is peers, doubled for maan, plus jitter in odd runs and minus
it in even ones. Recall is 1 - loss for the tree, whose stale share is loss / 2. Only maan counts
its dropped datagrams. Its third run fails at 13 peers. The tree's degree multiplies its span and
divides its latency of 60. Its luck is taken off its span on the seeds for tuning and added on the
others, where its risk is taken off its recall.
"""

import json
import os
import sys
import time

HERE = os.path.dirname(sys.argv[0])
if "--help" in sys.argv:
    print("    --protocol:  Comma list [tree,maan,central]")
    for name in "peers jitter loss warmUp topology query degree luck risk".split():
        print(f"    --{name}:  A flag")
    sys.exit()

flags = dict(flag[2:].split("=", 1) for flag in sys.argv[1:])
protocol, run, peers = flags["protocol"], int(flags["RngRun"]), float(flags.get("peers", 1))
with open(f"{HERE}/calls", "a") as log:
    print(protocol, peers, run, flags["warmUp"], file=log)
while run == 3 and os.path.exists(f"{HERE}/hold"):
    time.sleep(0.05)
if (protocol, peers, run) == ("maan", 13, 3) and not os.path.exists(f"{HERE}/mended"):
    sys.exit("error: out of <memory>")
factor = {"tree": 1, "maan": 2, "central": 0.1}[protocol]
figures = {
    "span": peers * factor + float(flags.get("jitter", 0)) * (1 if run % 2 else -1),
    "radius": None if run == 2 else 7,
    "recall": 1 - float(flags.get("loss", 0)) * (protocol == "tree"),
    "stale": float(flags.get("loss", 0)) / 2 * (protocol == "tree"),
    "queries": 10,
    "completed": 10,
}
degree, luck, risk = (
    float(flags.get(name, usual)) if protocol == "tree" else usual
    for name, usual in (("degree", 1), ("luck", 0), ("risk", 0))
)
figures["span"] = figures["span"] * degree + (-luck if run > 10**6 else luck)
figures["latencyMs"] = {"mean": 60 / degree}
figures["recall"] -= 0 if run > 10**6 else risk
if protocol == "maan":
    figures["dropped"] = {"queue": run, "loss": 5}
legend = {protocol: {"color": {"tree": "#009e73", "maan": "#123456"}.get(protocol)}}
files = {
    "summary.json": json.dumps({"format": 1, "protocols": {protocol: figures}, "legend": legend}),
    "peers.csv": f"protocol,online,neighbors,records\n{protocol},1,2,3\n",
    "series.csv": "protocol,startSeconds,seconds,expected,recalled,totalBytes\n"
    f"{protocol},0,1,4,3,9\n",
}
for name, content in files.items():
    with open(f"{flags['out']}/{name}", "w") as file:
        file.write(content)
