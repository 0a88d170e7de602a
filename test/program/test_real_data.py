import os
import unittest

from program import ProgramTest

DATA = os.environ.get("DISCOVERY_DATA_DIR")
TOP500 = "TOP500_202011.csv"
CLUSTER = "alibaba_openb_node_list_all_node.csv"


@unittest.skipUnless(DATA, "DISCOVERY_DATA_DIR is not set")
class RealData(ProgramTest):
    def test_the_tree_finds_the_known_answers(self):
        for table, query, matches in [
            (TOP500, '`Total Cores` >= 100000 and Country = "United States"', 26),
            (TOP500, "`Power (kW)` <= 1000", 104),
            (TOP500, "`Power (kW)` <= 1MW", 104),
            (TOP500, 'Processor = "AMD*" or Country = "Japan"', 54),
            (CLUSTER, "gpu >= 4 and 262144 <= memory_mib <= 393216", 583),
            (CLUSTER, "gpu >= 4 and 256GiB <= memory_mib <= 384GiB", 583),
        ]:
            with self.subTest(query):
                tree = self.simulate(
                    "--protocol=tree",
                    "--peers=200",
                    "--queries=3",
                    f"--resources={DATA}/resources/{table}",
                    f"--query={query}",
                )["protocols"]["tree"]
                self.assertEqual((tree["matches"], tree["found"]), (matches, matches))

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
