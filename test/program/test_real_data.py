import json
import os
import re
import unittest
from pathlib import Path

from program import ProgramTest

DATA = os.environ.get("DISCOVERY_DATA_DIR")
TOP500 = "TOP500_202011.csv"
CLUSTER = "alibaba_openb_node_list_all_node.csv"


@unittest.skipUnless(DATA, "DISCOVERY_DATA_DIR is not set")
class RealData(ProgramTest):
    def test_every_complete_protocol_finds_the_known_answers(self):
        for table, query, matches in [
            (TOP500, '`Total Cores` >= 100000 and Country = "United States"', 26),
            (TOP500, "`Power (kW)` <= 1000", 104),
            (TOP500, "`Power (kW)` <= 1MW", 104),
            (TOP500, 'Processor = "AMD*" or Country = "Japan"', 54),
            (CLUSTER, "gpu >= 4 and 262144 <= memory_mib <= 393216", 583),
            (CLUSTER, "gpu >= 4 and 256GiB <= memory_mib <= 384GiB", 583),
        ]:
            with self.subTest(query):
                protocols = self.simulate(
                    "--protocol=tree,maan,squid,flood,central,maan-tuned,squid-tuned,tree-tuned,"
                    "bucketed,pht,bucketed:dht=kademlia,pht:dht=kademlia,adaptive",
                    "--underlay=fast",
                    "--peers=200",
                    "--queries=3",
                    f"--resources={DATA}/resources/{table}",
                    f"--query={query}",
                )["protocols"]
                self.assertEqual(
                    [(x["matches"], x["found"], x["recall"]) for x in protocols.values()],
                    [(matches, matches, 1)] * 13,
                )

    def test_a_packed_trace_of_many_pods_loads_as_it_is(self):
        trace = f"--trace=gpu={DATA}/traces/pod_gpu_duty_cycle_anon.csv.gz"
        self.assertIn(" 143 items", self.output_of("discovery-sim", trace, "--describe"))

    def test_drift_fitted_to_googles_trace_costs_the_tree_as_much_as_the_trace(self):
        def write_schema(*changes):
            domain = {"type": "real", "min": 0, "max": 100}
            attributes = [{"name": n, **domain, **c} for n, c in zip(("cpu", "memory"), changes)]
            (self.folder / "schema").write_text(json.dumps({"format": 1, "attributes": attributes}))

        def measure(*more):
            runs = [self.simulate(*flags, *more, f"--RngRun={run}") for run in (1, 2)]
            return sum(run["protocols"]["tree"]["traffic"]["update"]["bytes"] for run in runs)

        folder = Path(DATA) / "traces/google-2011"
        flags = ["--underlay=fast", "--protocol=tree", "--peers=200", "--duration=86100s"]
        flags += ["--queries=0", "--schema=schema"]
        write_schema({}, {})
        trace = f"--trace=cpu,memory={folder}"
        recorded = measure(trace)
        description = self.output_of("discovery-sim", *flags, trace, "--describe")
        fits = re.findall(r"bin (\d+) times, as in (\d+) .* drift of (.*)", description)
        # The data's description gives the shares of the samples at which the bins change.
        for fit, share in zip(fits, (0.329, 0.045), strict=True):
            self.assertAlmostEqual(int(fit[0]) / 200 / 287, share, delta=0.002)
        write_schema(*({"change": ["drift", float(s)], "changeRate": int(n)} for _, n, s in fits))
        first = [path.read_text().splitlines()[0] for path in sorted(folder.iterdir())]
        (self.folder / "first").write_text("\n".join(["cpu memory", *first]))
        fitted = measure("--resources=first", f"--updates={sum(int(fit[1]) for fit in fits)}")
        self.assertAlmostEqual(fitted / recorded, 1, delta=0.25)

    def test_each_step_of_balancing_evens_out_real_keywords_and_loses_none(self):
        deviations = []
        for methods in ("none", "join", "join,neighbors", "join,neighbors,virtual"):
            squid = self.simulate(
                "--protocol=squid",
                "--underlay=fast",
                "--peers=100",
                "--items=10000",
                "--attributes=2",
                "--queries=20",
                "--duration=4min",
                f"--keywords={DATA}/keywords/en_50k.txt",
                f"--squidBalance={methods}",
            )["protocols"]["squid"]
            self.assertEqual((squid["recall"], squid["peerRecords"]["mean"]), (1, 100))
            deviations.append(squid["peerRecords"]["deviation"])
        print("standard deviations of the keys a peer:", deviations)
        for before, after in zip(deviations, deviations[1:]):
            self.assertLess(after, 0.9 * before)

    def test_lists_of_phrases_run(self):
        for name, words in (("2grams_english.csv", "w0,w1"), ("3grams_english.csv", "w0,w1,w2")):
            flags = ("--protocol=squid,maan", "--queries=20", "--keywordQuery=several")
            flags += ("--underlay=fast",)
            summary = self.simulate(*flags, f"--keywords={DATA}/keywords/{name}")
            self.assertIn(f"squid indexes {words}", summary["notes"])
            self.assertEqual([x["recall"] for x in summary["protocols"].values()], [1, 1])

    def test_a_real_topology_table_and_trace_run_together(self):
        summary = self.simulate(
            "--protocol=tree,forest",
            "--peers=1052",
            "--queries=10",
            "--duration=10min",
            f"--topology={DATA}/topologies/Geant2012.graphml",
            f"--resources={DATA}/resources/{CLUSTER}",
            f"--trace=load={DATA}/traces/planetlab-20110303",
            "--query=gpu >= 4 and load <= 10",
        )
        self.assertEqual(summary["underlay"], {"routers": 40, "links": 61})
        self.assertEqual(summary["items"], 1523)
        for figures in summary["protocols"].values():
            self.assertEqual(figures["completed"], 10)
            self.assertGreater(figures["recall"], 0.99)
            self.assertTrue(1523 < figures["updates"] <= 2 * 1523)


if __name__ == "__main__":
    unittest.main()
