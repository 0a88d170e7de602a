import re
import unittest
from xml.etree import ElementTree

from program import ProgramTest


class Examples(ProgramTest):
    def test_the_first_script_finds_both_items(self):
        self.assertRegex(self.output_of("discovery-first"), r"^2 found in ")

    def test_the_forest_runs_on_its_topology_file(self):
        self.assertRegex(self.output_of("discovery-forest"), r"on 8 routers\nrecall (1|0\.9)")

    def test_a_key_moves_when_its_chord_peer_leaves(self):
        owners = [line.split()[3] for line in self.output_of("discovery-chord").splitlines()]
        self.assertEqual(owners[1], "10.0.0.30:4700,")  # host 7 has the address 4 * 7 + 2
        self.assertRegex(owners[2], r"^10\.0\.0\.(?!30:)")

    def test_a_tree_outlives_its_root(self):
        lines = self.output_of("discovery-churn").splitlines()
        self.assertEqual([line.split()[4:7:2] for line in lines], [
            ["50", "complete"], ["49", "complete"], ["49", "complete"], ["50", "complete"]
        ])

    def test_kademlia_overwrites_a_value_and_keeps_it_when_half_of_the_peers_crash(self):
        values = re.findall(r": (.*), after", self.output_of("discovery-kademlia"))
        self.assertEqual(values, ["no value", "the first value", "the second value"])

    def test_flow_monitor_counts_what_the_peers_count(self):
        theirs, ours = re.findall(r"(\d+) bytes", self.output_of("discovery-flow-monitor"))
        self.assertEqual(theirs, ours)
        self.assertIsNotNone(ElementTree.parse(self.folder / "discovery-flows.xml").find(".//Flow"))

    def test_queries_wait_behind_other_traffic(self):
        alone, beside = re.findall(r"([\d.]+) ms", self.output_of("discovery-background"))
        # The root's queue fills up: 100 packets of 1,030 bytes take 824 ms at 1 Mb/s.
        self.assertGreater(float(beside), float(alone) + 400)

    def test_saved_defaults_load_again_and_take_effect(self):
        self.assertEqual(self.output_of("discovery-config-store"), "recall 1\n")
        path = self.folder / "discovery-defaults.txt"
        ours = [line for line in path.read_text().splitlines(True) if "::discovery::" in line]
        path.write_text("".join(ours).replace('Protocol::Ttl "0"', 'Protocol::Ttl "1"'))
        self.assertRegex(self.output_of("discovery-config-store", f"--load={path}"), r"recall 0\.")

    def test_the_animation_has_all_nodes_and_the_query(self):
        self.output_of("discovery-netanim")
        animation = ElementTree.parse(self.folder / "discovery-animation.xml")
        self.assertEqual(len(animation.findall("node")), 30 + 30)
        self.assertTrue(animation.findall("p"))
        self.assertGreaterEqual(len(animation.findall("nu[@g='160']")), 3)  # 28, 29 and 30 cores

    def test_strong_peers_inside_relieve_the_busiest(self):
        text = self.output_of("discovery-hosts")
        plain, ranked = map(float, re.findall(r"works ([\d.]+)%", text))
        self.assertLess(ranked, plain / 10)

    def test_walking_peers_answer_over_aodv_and_olsr(self):
        for routing in ("aodv", "olsr"):
            line = self.output_of("discovery-wireless", "--queries=20", f"--routing={routing}")
            complete, _, median, _, _, recall = map(float, re.findall(r"\d[\d.]*", line))
            self.assertGreaterEqual(complete, 18, line)
            self.assertLess(median, 2000, line)
            self.assertGreater(recall, 0.9, line)

    def test_peers_on_csma_with_ipv6_find_the_one_idle_host(self):
        self.assertRegex(
            self.output_of("discovery-own-network"),
            r"^complete .*\n  \[2001:db8:.*\]:4700: memory = 88, load = 0.1\n$",
        )


if __name__ == "__main__":
    unittest.main()
