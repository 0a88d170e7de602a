"""Runs seeded combinations of flags, and checks what must hold whatever they are.

DISCOVERY_FLAG_RUNS sets their number, for a longer search.
"""

import os
import random
import re
import unittest

from program import ROOT, ProgramTest

RUNS = int(os.environ.get("DISCOVERY_FLAG_RUNS", 180))
# Each entry has the chance that it is used, and the flags among which it chooses.
COMMON = [
    (1.0, "--peers={2,5,10,10,30,60}"),
    (1.0, "--queries={1,6}"),
    (1.0, "--selectivity={0.1,0.5,1,1}"),
    (0.4, "--updates={40,200}"),
    (0.2, "--underlay=ip"),
    (0.3, "--attributes={2,3}"),
    (0.3, "--items={0,7,300}"),
    (0.2, "--bits={1,5,200}"),
    (0.2, "--limit={1,4}"),
    (0.1, "--orderBy=a0"),
    (0.3, "--converged=false"),
    (0.3, "--upkeep"),
    (0.3, "--upkeepInterval={1s,30s}"),
    (0.1, "--failureTimeout=10s"),
    (0.1, "--queryRetries=0"),
    (0.1, "--replyValues=false"),
    (0.15, "--reliable=false"),
    (0.15, "--loss={0.02,0.1}"),
    (0.1, "--reorder=0.2"),
    (0.1, "--duplicate=0.1"),
    (0.1, "--accessRate=1Mbps"),
    (0.1, "--warmUp=0.3"),
    (0.25, "--churn={exponential,weibull} --meanOnline={3s,30s} --stablePeers={0,1}"),
    (0.05, "--massFailure=0.5@20s"),
    (0.05, "--flashCrowd=0.6@20s"),
    (0.05, "--partition=0.5@10s-30s"),
]
INDEXES = [
    (0.4, "--index={bitmap,joint,histogram,none}"),
    (0.2, "--refresh={eager,adaptive}"),
    (0.3, "--replies={path,direct}"),
    (0.2, "--sendToAll"),
    (0.2, "--sequentialRelay"),
    (0.1, "--jointCells=64"),
    (0.1, "--histogramError=0.5"),
]
TREES = [(0.3, "--treeShape={random,proximity}"), (0.6, "--degree={1,1,2}"), *INDEXES]
RINGS = [
    (0.2, "--virtualNodes=3"),
    (0.2, "--fingers=proximity"),
    (0.2, "--replicas=2"),
    (0.5, "--refreshInterval={1s,5s}"),
    (0.3, "--rememberHolders"),
    (0.3, "--combineUpdates"),
]
KEYS = [
    (0.5, "--dht=kademlia --bucketSize={3,8} --kademliaPreset={libp2p,discv5}"),
    (0.2, "--copies={1,3}"),
    (0.1, "--virtualNodes=3"),
    (0.3, "--refreshInterval=10s"),
    (0.3, "--rememberHolders"),
]
OWN = {
    "tree": TREES,
    "adaptive": [
        *((chance / 5, pattern) for chance, pattern in TREES),  # most turn the directory off
        (0.3, "--hubRows={1,2,9}"),
        (0.3, "--mirrors={always,never}"),
        (0.2, "--hubTrials=false"),
    ],
    "forest": [
        (0.8, "--groupSize={1,3,8}"),
        (0.4, "--groupGraph={uniform,random}"),
        (0.1, "--groupGraph=random --linkProbability=0.05"),
        (0.3, "--groupDegree={2,6}"),
        (0.4, "--forestReach=all"),
        (0.2, "--externalIndex=false"),
        *INDEXES,
    ],
    "maan": [
        (0.3, "--maanIterative"),
        (0.3, "--maanRange=parallel"),
        (0.3, "--maanCarryMatches=false"),
        (0.2, "--maanBroadcastAbove=0.3"),
        *RINGS,
    ],
    "squid": [(0.2, "--squidNaive"), (0.2, "--squidBalance={join,neighbors,virtual}"), *RINGS],
    "flood": [(0.4, "--floodDegree={2,8}"), (0.4, "--floodMergeReplies")],
    "central": [],
    "bucketed": KEYS,
    "pht": [(0.6, "--phtCapacity={1,4}"), *KEYS],
    "random-walk": [(1.0, "--walkers={1,4}"), (1.0, "--steps={1,5,20}"), (0.3, "--floodDegree=8")],
}
UNEQUAL = [
    (0.1, f"--hosts={ROOT}/examples/data/hosts.csv"),
    (0.15, "--serviceTime={1ms,5ms}"),
    (0.1, "--recordTime=100us"),
    (0.1, "--publishEvery=10s"),
    (0.1, "--linkFailure=London,Paris@1s-3s --rerouteDelay={0s,1s}"),
    (0.1, "--drift=0.1"),
    (0.1, "--queryShape=at-least --distinctQueries=3 --arrivals={bursts:3,daily:5:1min}"),
    (0.1, "--jobs=10 --duration=60s --jobPick={any,random,best} --jobPatience={0s,5s}"),
]
UNEQUAL_OWN = {"tree": [(0.2, "--treeShape=capacity")], "forest": [(0.2, "--groupBy=site")]}
DISTURBANCES = {"churn", "massFailure", "flashCrowd", "partition"}
# Faults gather at extremes that independent draws seldom reach together, so runs take turns.
CALM = "--updates=0 --selectivity=1 --underlay=fast"
SITUATIONS = [
    "",
    "",
    "--peers={5,10,20} --churn=exponential --meanOnline={1s,3s} --stablePeers=0",
    CALM + " --peers={30,60} --upkeep --upkeepInterval={200ms,1s} --duration=5s",
    CALM + " --peers={2,5} --items={300,1000} --converged=false --reliable=false",
    CALM + " --peers=400 --queries=1 --converged=false",
]


def expand(pattern, dice):
    text = re.sub("{(.*?)}", lambda choices: dice.choice(choices[1].split(",")), pattern)
    return dict(flag[2:].partition("=")[::2] for flag in text.split())


def draw_flags(number):
    dice = random.Random(number)
    protocol = list(OWN)[number // len(SITUATIONS) % len(OWN)]
    flags = {"protocol": protocol, "underlay": "fast", "updates": "0", "RngRun": str(number + 1)}
    for chance, pattern in COMMON + OWN[protocol]:
        if dice.random() < chance:
            flags |= expand(pattern, dice)
    for chance, pattern in UNEQUAL + UNEQUAL_OWN.get(protocol, []):
        if random.Random(f"{number} {pattern}").random() < chance:
            flags |= expand(pattern, random.Random(number))
    situation = SITUATIONS[number % len(SITUATIONS)]
    if situation.startswith(CALM):
        unwanted = DISTURBANCES | {"duplicate", "limit", "upkeep", "virtualNodes", "squidBalance"}
        unwanted.add("sequentialRelay")  # which among 400 peers can outlast a query's timeout
        flags = {name: value for name, value in flags.items() if name not in unwanted}
    flags |= expand(situation, dice)
    if "reliable" in flags and flags.keys() & (DISTURBANCES | {"duplicate"}):
        del flags["reliable"]  # which those refuse
    if flags.get("items") == "0" or flags.get("density") == "0":
        flags = {name: value for name, value in flags.items() if not name.startswith("job")}
    return flags


def to_arguments(flags):
    return [f"--{name}={value}".rstrip("=") for name, value in flags.items()]


class RandomFlags(ProgramTest):
    def measure(self, flags):
        summary = self.simulate(*to_arguments(flags))
        self.settings = summary["settings"]
        self.changes = sum(summary["churn"][key] for key in ("joins", "leaves", "crashes"))
        no_figures = dict(setupSeconds=None, wallSeconds=None, options=None)
        return summary["protocols"][flags["protocol"]] | no_figures

    def add_up(self, name, flags, column):
        return sum(int(row[column]) for row in self.read_rows(name, flags["protocol"]))

    def test_what_must_always_hold(self):
        for number in range(RUNS):
            flags = draw_flags(number)
            with self.subTest(flags=" ".join(to_arguments(flags))):
                figures = self.measure(flags)
                self.check_answers(flags, figures)
                self.check_totals(flags, figures)
                self.check_traffic(flags, figures)
                self.check_notes(flags, figures)

    def check_answers(self, flags, figures):
        if flags["updates"] != "0" or flags.keys() & (DISTURBANCES | {"jobs"}):
            return
        if "reliable" in flags and sum(figures["dropped"].values()) > 0:
            return
        # Peers that join late or move their nodes have records under way.
        if "squidBalance" in flags:
            return
        self.assertEqual(figures["completed"], figures["queries"])
        self.assertIn(figures["stale"], (0, None))
        if flags["protocol"] not in ("forest", "random-walk") or "forestReach" in flags:
            self.assertIn(figures["recall"], (1, None))

    def check_totals(self, flags, figures):
        traffic = figures["traffic"]
        sent = {key: sum(part[key] for part in traffic.values()) for key in ("bytes", "datagrams")}
        for name, column, total in [
            ("peers.csv", "bytesSent", sent["bytes"]),
            ("series.csv", "totalBytes", sent["bytes"]),
            ("series.csv", "upkeepBytes", figures["upkeepBytes"]),
            ("series.csv", "completed", figures["completed"]),
            ("queries.csv", "queryBytes", traffic["query"]["bytes"]),
            ("queries.csv", "replyBytes", traffic["reply"]["bytes"]),
        ]:
            self.assertEqual(self.add_up(name, flags, column), total, f"{name} {column}")
        self.assertEqual(figures["malformed"], 0)
        # Each datagram must be accounted for, unless some were under way before the measurement.
        if not (figures["upkeep"] or flags.keys() & {"warmUp", "duplicate", "reliable"}):
            received = self.add_up("peers.csv", flags, "datagramsReceived")
            self.assertEqual(received + sum(figures["dropped"].values()), sent["datagrams"])
        elif not flags.keys() & {"warmUp", "duplicate", "reliable"}:
            ends = self.add_up("peers.csv", flags, "datagramsReceived") + figures["missedOffline"]
            early = ends + sum(figures["dropped"].values()) - sent["datagrams"]
            self.assertTrue(0 <= early <= 20 * int(flags["peers"]), early)

    def check_traffic(self, flags, figures):
        """No peer sends more than a few messages for each thing that it could have to tell."""
        peers = int(flags["peers"])
        nodes = peers * int(flags.get("virtualNodes", 1))
        records = int(flags.get("items", peers)) * int(flags.get("attributes", 1))
        interval = float(self.settings["upkeepInterval"][:-1])
        rounds = 6 + float(self.settings["duration"][:-1]) / interval if figures["upkeep"] else 0
        clusters = 256 if "squidNaive" in flags else nodes
        clusters += int(flags.get("walkers", 0)) * int(flags.get("steps", 0))
        occasions = (rounds + self.changes) * (nodes + records)
        occasions += max(int(flags["updates"]), figures["updates"]) * peers
        occasions += figures["queries"] * (clusters + records)
        if flags["protocol"] in ("bucketed", "pht"):  # Each bin, and each copy, takes a lookup.
            occasions += figures["queries"] * int(flags.get("bits", 32))
            occasions *= int(flags.get("bucketSize", flags.get("copies", 2)))
        rows = self.read_rows("peers.csv", flags["protocol"])
        self.assertLessEqual(max(int(row["messagesSent"]) for row in rows), 5 * occasions + 100)

    def check_notes(self, flags, figures):
        idle = re.findall(r"note: --(\w+) (?:has no effect|is for other)", self.process.stderr)
        if idle:
            fewer = {name: value for name, value in flags.items() if name not in idle}
            self.assertEqual(self.measure(fewer), figures, f"{idle} did have an effect")


if __name__ == "__main__":
    unittest.main()
