"""What discovery-sim leaves behind when a write fails, a signal comes, or it runs again."""

import resource
import signal
import subprocess
import time
import unittest

from program import BUILD, ProgramTest

SMALL = ["--protocol=tree", "--peers=20", "--queries=3", "--updates=200"]
RESULTS = {"summary.json", "queries.csv", "peers.csv", "series.csv", "drawing.json"}


class Output(ProgramTest):
    def start(self, *flags, **options):
        options = dict(stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True) | options
        process = subprocess.Popen([BUILD / "discovery-sim", *flags], cwd=self.folder, **options)
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def start_long_capture(self, number):
        def accept_signal():  # The tests themselves may run under nohup.
            if number != signal.SIGKILL:
                signal.signal(number, signal.SIG_DFL)

        flags = ("--protocol=tree", "--pcap", "--upkeep", "--duration=100d")
        process = self.start(*flags, preexec_fn=accept_signal)
        while not any(path.stat().st_size for path in self.results.glob(".tree.pcap.*")):
            self.assertIsNone(process.poll())
            time.sleep(0.2)
        return process

    def test_a_capture_that_is_cut_short_is_an_error(self):
        for underlay in ("ip", "fast"):
            self.simulate(*SMALL, "--pcap", f"--underlay={underlay}")
            earlier = self.read_results()
            # The second limit strikes only when the file is closed.
            for limit in (20000, len(earlier["tree.pcap"]) - 1):

                def limit_files():
                    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
                    resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

                flags = (*SMALL, "--pcap", f"--underlay={underlay}")
                process = self.start(*flags, preexec_fn=limit_files)
                last = process.communicate()[1].splitlines()[-1]
                self.assertRegex(last, "^error: results/tree.pcap: .* File too large$")
                self.assertEqual((process.returncode, self.read_results()), (2, earlier))

    def test_a_table_too_wide_to_run_is_still_described(self):
        text = self.output_of("discovery-sim", "--attributes=4000", "--items=2000", "--describe")
        self.assertIn("a3999", text)
        self.assertIn("maan is left out", text)

    def test_output_that_cannot_be_written_is_an_error(self):
        for flags in (["--describe"], ["--help"], ["--PrintTypeIds"], SMALL):
            with self.subTest(flags=flags), open("/dev/full", "w") as full:
                process = self.start(*flags, stdout=full)
                self.assertIn("cannot write to standard output", process.communicate()[1])
                self.assertEqual(process.returncode, 1)

    def test_a_signal_leaves_the_earlier_results_and_nothing_else(self):
        self.simulate(*SMALL)
        earlier = self.read_results()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            process = self.start_long_capture(number)
            process.send_signal(number)
            self.assertEqual((process.wait(), self.read_results()), (-number, earlier))

    def test_the_next_run_removes_the_drafts_of_a_killed_one_but_not_of_a_live_one(self):
        process = self.start_long_capture(signal.SIGKILL)
        (self.results / ".notes.txt.99999999.part").write_text("the user's")
        self.simulate(*SMALL)
        self.assertEqual(len(list(self.results.glob(".*.part"))), 2)
        process.kill()
        process.wait()
        self.simulate(*SMALL)
        self.assertEqual(set(self.read_results()), RESULTS | {".notes.txt.99999999.part"})

    def test_a_run_removes_what_the_one_before_wrote_and_nothing_else(self):
        self.simulate(*SMALL, "--protocol=tree,maan,flood", "--pcap", "--exportOverlay=dot")
        edited = self.results / "maan.dot"
        edited.write_text(edited.read_text().replace("1", "2"))
        for name in ("forest.pcap", "mine.graphml"):
            (self.results / name).write_text("the user's")
        self.simulate(*SMALL, "--exportOverlay=graphml")
        kept = {"tree.graphml", "maan.dot", "forest.pcap", "mine.graphml"}
        self.assertEqual(set(self.read_results()), RESULTS | kept)
        self.assertIn("results/maan.dot is not from this run", self.process.stderr)
        self.assertNotIn("tree.graphml", self.process.stderr)

    def test_no_query_is_a_formula_in_a_spreadsheet(self):
        for query, cell in (("-1 <= a0 <= 0.5", "'-1 <= a0 <= 0.5"), ("a0 >= -1", "a0 >= -1")):
            self.simulate(*SMALL, f"--query={query}")
            self.assertEqual(self.read_rows("queries.csv", "tree")[0]["text"], cell)


if __name__ == "__main__":
    unittest.main()
