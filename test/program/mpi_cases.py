"""Needs a build with MPI; utils/test-mpi.sh makes one and runs this."""

import os
import re
import subprocess
import unittest

from program import BUILD, ROOT, ProgramTest

MPIRUN = ["mpirun", "--oversubscribe", *(["--allow-run-as-root"] if os.geteuid() == 0 else [])]
SMALL = ["--peers=120", "--queries=20", "--updates=200", "--groupSize=6"]
# All but tree-tuned, whose tree by proximity needs a single process.
ROWS = "tree,forest,maan,squid,flood,central,adaptive,random-walk,maan-tuned,squid-tuned,"
ROWS += "bucketed,pht,pht:dht=kademlia:bucketSize=4"


class Distributed(ProgramTest):
    def run_on_ranks(self, ranks, *flags, program="discovery-sim"):
        command = [*MPIRUN, "-np", str(ranks), BUILD / program, *flags]
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=900)

    def read_timeless_results(self):
        files = self.read_results()
        files["summary.json"] = re.sub(rb'"(setup|wall)Seconds": .*', b"", files["summary.json"])
        return files

    def expect_as_sequential(self, *flags, ranks=2, underlays=("ip", "fast")):
        flags = (f"--protocol={ROWS}", *flags)
        for underlay in underlays:
            with self.subTest(underlay=underlay):
                self.simulate(*flags, f"--underlay={underlay}")
                expected = self.read_timeless_results()
                for name in expected:
                    (self.results / name).unlink()
                process = self.run_on_ranks(ranks, *flags, f"--underlay={underlay}")
                self.assertEqual(process.returncode, 0, process.stderr)
                self.assertEqual(process.stdout, self.process.stdout)
                self.assertEqual(process.stderr.count("results are in"), 1)
                self.assertEqual(self.read_timeless_results(), expected)

    def test_the_default_run(self):
        self.expect_as_sequential()

    def test_a_row_that_needs_a_single_process_is_left_out_of_all(self):
        process = self.run_on_ranks(2, *SMALL, "--underlay=fast")
        self.assertEqual(process.returncode, 0, process.stderr)
        self.assertIn("tree-tuned is left out", process.stderr)

    def test_loss_and_indexes_built_by_messages(self):
        self.expect_as_sequential(*SMALL, "--loss=0.1", "--converged=false", "--attributes=2")

    def test_long_replies_on_congested_links(self):
        self.expect_as_sequential(*SMALL, "--items=20000", "--accessRate=1Mbps", "--duration=2s")

    def test_balancing_and_virtual_nodes_on_three_ranks(self):
        flags = ["--squidBalance=join,neighbors,virtual", "--virtualNodes=2", "--upkeep"]
        self.expect_as_sequential(*SMALL, "--items=1000", *flags, ranks=3)

    def test_churn_events_and_faults(self):
        flags = ["--churn=weibull", "--meanOnline=2min", "--massFailure=0.2@10s"]
        flags += ["--flashCrowd=0.2@20s", "--partition=0.3@30s-40s", "--duplicate=0.05"]
        self.expect_as_sequential(*SMALL, *flags, "--loss=0.05", "--lossBurst=2", "--reorder=0.05")

    def test_unequal_hosts_that_take_time_and_a_failed_link(self):
        flags = [f"--hosts={ROOT}/examples/data/hosts.csv", "--recordTime=50us", "--drift=0.1"]
        flags += ["--linkFailure=London,New York@10s-30s", "--publishEvery=10s", "--serviceQueue=2"]
        self.expect_as_sequential(*SMALL, *flags, "--treeShape=capacity", "--groupBy=site")

    def test_a_tree_by_capacity_and_groups_by_site_under_churn(self):
        flags = [f"--hosts={ROOT}/examples/data/hosts.csv", "--churn=weibull", "--meanOnline=2min"]
        flags += ["--protocol=tree:treeShape=capacity,forest:groupBy=site"]
        self.expect_as_sequential(*SMALL, *flags)

    def test_a_warm_up(self):
        self.expect_as_sequential(*SMALL, "--warmUp=0.3", "--upkeep", underlays=["fast"])

    def test_a_matrix_with_jitter(self):
        (self.folder / "matrix").write_text("0 10 80\n12 0 -1\n85 90 0\n")
        self.expect_as_sequential(*SMALL, "--topology=matrix", "--jitter=5ms", underlays=["fast"])

    def test_routers_without_delay_between_them_leave_a_rank_idle(self):
        (self.folder / "graph").write_text("a b 0\nb c 0\n")
        self.expect_as_sequential(*SMALL, "--topology=graph")

    def test_a_single_peer(self):
        self.expect_as_sequential("--peers=1")

    def test_bad_input_is_reported_once_and_loses_nothing(self):
        self.simulate("--peers=5")
        before = self.read_results()
        (self.folder / "file").write_text("")
        for flag, cause in [
            ("--peers=x", "--peers"),
            ("--out=file/below", "--out"),
            ("--pcap", "single process"),
            ("--jobs=10", "single process"),
            ("--explain=1", "single process"),
            ("--routing=nix", "single process"),
        ]:
            process = self.run_on_ranks(2, flag)
            self.assertEqual(process.returncode, 2, flag)
            self.assertEqual(process.stderr.count("error:"), 1, process.stderr)
            self.assertIn(cause, process.stderr)
        self.assertEqual(self.read_results(), before)

    def test_what_cannot_be_split_ends_all_ranks_with_its_cause(self):
        size = "--ns3::discovery::MessageTransport::MaxDatagramSize=9000"
        process = self.run_on_ranks(2, "--underlay=fast", "--items=9000", size)
        self.assertEqual(process.returncode, 2)
        self.assertIn("lower MaxDatagramSize", process.stderr)
        process = self.run_on_ranks(2, "--protocol=buckets", program="discovery-own-dht")
        self.assertEqual(process.returncode, 2)
        self.assertIn("needs a single process", process.stderr)


if __name__ == "__main__":
    unittest.main()
