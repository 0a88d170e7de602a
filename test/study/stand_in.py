"""
Stands in for discovery-sim. The span is peers, doubled for maan, plus jitter in odd runs and minus
it in even ones. Recall is 1 - loss for the tree, whose stale share is loss / 2. Only maan counts
its dropped datagrams. Its third run fails at 13 peers.
"""

import json
import os
import sys
import time

HERE = os.path.dirname(sys.argv[0])
if "--help" in sys.argv:
    print("    --protocol:  Comma list [tree,maan,central]")
    for name in "peers jitter loss warmUp topology query".split():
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
