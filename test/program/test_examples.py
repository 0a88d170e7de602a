import unittest

from program import ProgramTest


class Examples(ProgramTest):
    def output_of(self, name):
        process = self.run_program(name)
        self.assertEqual(process.returncode, 0, process.stderr)
        return process.stdout

    def test_the_first_script_finds_both_items(self):
        self.assertRegex(self.output_of("discovery-first"), r"^2 found in ")

    def test_the_forest_runs_on_its_topology_file(self):
        self.assertRegex(self.output_of("discovery-forest"), r"on 8 routers\nrecall (1|0\.9)")

    def test_peers_on_csma_with_ipv6_find_the_one_idle_host(self):
        self.assertRegex(
            self.output_of("discovery-own-network"),
            r"^complete .*\n  \[2001:db8:.*\]:4700: memory = 88, load = 0.1\n$",
        )


if __name__ == "__main__":
    unittest.main()
