import json
import math
import os
import shutil
import signal
import subprocess
import time
import unittest
from unittest import mock

from tool import BUILD, ToolTest

STUDY = """
protocols = ["tree", "maan"]
measures = ["span"]
also = ["radius"]
minRuns = 4
maxRuns = 8
[sweep]
peers = [100]
jitter = [0, 1, 2.5, 50]
"""
SHORT = 'protocols = ["tree"]\nmeasures = ["span"]\nmaxRuns = 2\n[settings]\n'


class Repeating(ToolTest):
    def test_runs_go_on_until_the_interval_is_narrow_or_the_cap_is_reached(self):
        self.write(STUDY)
        process = self.run_tool()
        # The half width is t * jitter / sqrt(n - 1), and must be below 2.5.
        for jitter, runs, status, t in [
            (0, 4, "narrow", 2.353),
            (1, 4, "narrow", 2.353),
            (2.5, 8, "narrow", 1.895),
            (50, 8, "capped", 1.895),
        ]:
            row = self.find(jitter=jitter, protocol="tree", measure="span")
            self.assertEqual((row["mean"], row["runs"], row["status"]), ("100", str(runs), status))
            half = t * jitter / math.sqrt(runs - 1)
            self.assertAlmostEqual(float(row["high"]), 100 + half, delta=0.001 * half)
        self.assertIn("2 of 8 intervals reached the cap of 8 runs", process.stderr)
        self.assertIn("8 of 8 intervals rest on fewer than 20 runs", process.stderr)
        self.assertRegex(process.stderr, "100%.* 48/48 runs")
        self.assertEqual(process.stdout, "results/studies/study/report.html\n")
        self.assertEqual({call.split()[-1] for call in self.list_calls()}, {"0.2"})

        # The noise is the timeline's, so the pairs have none.
        row = self.find(jitter=50, protocol="tree", minus="maan", measure="span")
        self.assertEqual((row["low"], row["high"]), ("-100", "-100"))
        row = self.find(jitter=0, protocol="tree", measure="radius")
        self.assertEqual((row["mean"], row["runs"], row["status"]), ("7", "3", "gaps"))

    def test_a_study_makes_20_runs_unless_it_asks_for_fewer(self):
        self.write('protocols = ["tree"]\nmeasures = ["span"]')
        self.assertNotIn("fewer than", self.run_tool().stderr)
        self.assertEqual(self.find(measure="span")["runs"], "20")

    def test_a_failed_run_is_shown_and_leaves_no_mean_until_it_is_mended(self):
        self.write(STUDY.replace("[100]", "[13]").replace("[0, 1, 2.5, 50]", "[0]"))
        self.assertIn("1 run failed", self.run_tool(status=1).stderr)
        for pair in ({"protocol": "maan"}, {"protocol": "tree", "minus": "maan"}):
            row = self.find(measure="span", **pair)
            self.assertEqual((row["mean"], row["status"]), ("", "failed"))
            self.assertEqual(row["error"], "out of <memory>")
        self.assertEqual(self.find(protocol="tree", measure="span")["mean"], "13")
        page = (self.out / "report.html").read_text()
        self.assertIn("--protocol=maan --warmUp=0.2 --peers=13", page)
        self.assertEqual(self.run_tool("jobs").stdout, "")
        self.write("", "mended")
        self.run_tool()
        self.assertEqual(self.find(protocol="maan", measure="span")["mean"], "26")


class Resuming(ToolTest):
    def stop_at_the_third_runs(self, number):
        self.write("", "hold")
        before = len(self.list_calls())
        with subprocess.Popen(
            self.get_command("run", "--cores=2"),
            cwd=self.folder,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            while sum(" 3 " in call for call in self.list_calls()[before:]) < 2:
                self.assertIsNone(process.poll())
                time.sleep(0.05)
            (os.killpg if number == signal.SIGKILL else os.kill)(process.pid, number)
            errors = process.communicate(timeout=60)[1]
        (self.folder / "hold").unlink()
        return process.returncode, errors

    def test_an_interrupt_or_a_kill_loses_only_the_runs_under_way(self):
        self.write(STUDY)
        self.run_tool("run", "--out=whole")
        (self.folder / "calls").unlink()
        status, errors = self.stop_at_the_third_runs(signal.SIGINT)
        self.assertEqual(status, 130)
        self.assertIn("the same command goes on", errors)
        self.stop_at_the_third_runs(signal.SIGKILL)
        self.assertIn("unfinished", self.run_tool("collect", status=1).stderr)
        self.run_tool()
        self.assertEqual(len(self.list_calls()), 48 + 2 + 2)
        whole = (self.folder / "whole" / "study" / "results.csv").read_bytes()
        self.assertEqual((self.out / "results.csv").read_bytes(), whole)

    def test_printed_jobs_give_the_same_results(self):
        self.write(STUDY.replace("[0, 1, 2.5, 50]", "[2.5]").replace(', "maan"', ""))
        rounds = []
        while lines := self.run_tool("jobs").stdout.splitlines():
            rounds.append(len(lines))
            subprocess.run(["sh", "-e", "-c", "\n".join(lines)], cwd="/", check=True)
        self.run_tool("collect")
        self.assertEqual((rounds, len(self.list_calls())), ([4, 4], 8))
        self.assertEqual(self.find(protocol="tree", measure="span")["status"], "narrow")

    def test_only_results_of_the_same_settings_inputs_and_build_are_reused(self):
        def do_jobs():
            lines = self.run_tool("jobs").stdout
            subprocess.run(["sh", "-e", "-c", lines], check=True)
            return len(lines.splitlines())

        self.write("a b 1", "map")
        self.write(SHORT + 'topology = "map"\npeers = 5')
        self.assertEqual(do_jobs(), 2)
        self.write("a b 1", "map")
        self.write('title = "Other"\n' + SHORT + 'peers = 5\ntopology = "map"')
        self.assertEqual(do_jobs(), 0)
        self.write("a b 2", "map")
        self.assertEqual(do_jobs(), 2)
        self.write(SHORT + 'topology = "map"\npeers = 6')
        self.assertEqual(do_jobs(), 2)
        with mock.patch.dict(os.environ, NS_GLOBAL_VALUE="RngSeed=2"):
            stale = self.run_tool("jobs").stdout
        self.assertIn("has changed", self.call(["sh", "-e", "-c", stale], 2).stderr)
        self.program.write_text(self.program.read_text() + "# another build\n")
        self.assertIn("no run of study with this build", self.run_tool("collect", status=2).stderr)
        self.assertEqual(do_jobs(), 2)
        for run in (self.out.parent / "runs").iterdir():
            run.write_text(run.read_text()[:50])
        self.assertEqual(do_jobs(), 2)


class WithTheSimulator(ToolTest):
    def test_the_mean_is_that_of_its_own_runs_and_its_library_is_part_of_the_build(self):
        self.program = BUILD / "discovery-sim"
        self.write(SHORT + 'peers = 50\nunderlay = "fast"')
        self.run_tool()
        spans = []
        for number in (1, 2):
            flags = ["--protocol=tree", "--peers=50", "--underlay=fast", "--warmUp=0.2"]
            self.call([self.program, *flags, f"--RngRun={number}"])
            summary = json.loads((self.folder / "results" / "summary.json").read_text())
            spans.append(summary["protocols"]["tree"]["span"])
        self.assertNotEqual(*spans)
        self.assertAlmostEqual(float(self.find(measure="span")["mean"]), sum(spans) / 2)

        library = shutil.copy(BUILD / "libresource-discovery.so", self.folder)
        with mock.patch.dict(os.environ, LD_LIBRARY_PATH=str(self.folder)):
            self.assertEqual(self.run_tool("jobs").stdout, "")
            with open(library, "ab") as file:
                file.write(b"another build")
            self.assertEqual(self.run_tool("jobs").stdout.count("\n"), 2)


if __name__ == "__main__":
    unittest.main()
