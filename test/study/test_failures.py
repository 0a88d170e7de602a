"""What the tool leaves behind when a write fails or a signal stops it."""

import csv
import hashlib
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
import unittest
from unittest import mock

from tool import TOOL, ToolTest

STUDY = 'protocols = ["tree"]\nmeasures = ["span"]\nmaxRuns = 3\n'
SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# Runs the tool, which gets a signal whenever it has called the given method of a path.
SIGNALLED = """
import pathlib, runpy, signal, sys
step, sys.argv = sys.argv[1], sys.argv[2:]
original = getattr(pathlib.Path, step)
def do_and_signal(path, argument):
    original(path, argument)
    if "results" in path.parts:
        signal.raise_signal(signal.SIGTERM)
setattr(pathlib.Path, step, do_and_signal)
runpy.run_path(sys.argv[0], run_name="__main__")
"""


class Failures(ToolTest):
    def setUp(self):
        super().setUp()
        self.write(STUDY)
        self.scratch = self.folder / "scratch"
        self.scratch.mkdir()
        self.enterContext(mock.patch.dict(os.environ, TMPDIR=str(self.scratch)))

    def read_report(self):
        files = filter(os.path.isfile, self.out.rglob("*"))
        return {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}

    def check_tidy(self):
        self.assertEqual([*self.folder.rglob("*.part"), *self.scratch.iterdir()], [])

    def prepare_another_report(self):
        """Makes a report, and changes the study so that it has other rows and another figure."""
        self.run_tool()
        self.write(STUDY.replace("span", "radius"))
        return self.read_report()

    def test_a_write_that_fails_names_its_file_and_leaves_the_earlier_report_whole(self):
        earlier = self.prepare_another_report()
        process = subprocess.run(
            self.get_command("collect"),
            cwd=self.folder,
            capture_output=True,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000)),
        )
        self.assertEqual(process.returncode, 2)
        self.assertRegex(process.stderr, r"error: \S+/figures/radius.svg: File too large\n\Z")
        self.assertEqual(self.read_report(), earlier)

    def test_output_that_cannot_be_written_is_an_error(self):
        for command in (self.get_command("jobs"), self.get_command("run"), [*TOOL, "--help"]):
            with self.subTest(command=command[3]), open("/dev/full", "w") as full:
                process = subprocess.run(
                    command, cwd=self.folder, stdout=full, stderr=subprocess.PIPE, text=True
                )
                self.assertEqual(process.returncode, 2)
                last = process.stderr.splitlines()[-1]
                self.assertEqual(last, "error: standard output: No space left on device")

    def test_a_signal_does_not_leave_half_a_report(self):
        self.prepare_another_report()
        reports = []
        for step in ("write_bytes", "replace"):
            command = [sys.executable, "-B", "-c", SIGNALLED, step, f"{TOOL[-1]}/__main__.py"]
            self.call(command + self.get_command("collect")[len(TOOL):], 130)
            reports.append(self.read_report())
            shutil.rmtree(self.out)
        self.run_tool("collect")
        self.assertEqual(reports, [self.read_report()] * 2)

    def test_a_signal_during_a_run_leaves_no_temporary_files(self):
        self.write("", "hold")
        job = self.run_tool("jobs").stdout.splitlines()[-1]
        for command in (self.get_command("run", "--cores=1"), ["sh", "-c", f"exec {job}"]):
            for number in SIGNALS:
                with self.subTest(command=command[-1], signal=number):
                    self.assertEqual(self.signal_the_third_run(command, number), 130)
                    self.check_tidy()

    def signal_the_third_run(self, command, number):
        def reset_signals():  # The tests themselves may run under nohup.
            for each in SIGNALS:
                signal.signal(each, signal.SIG_DFL)

        (self.folder / "calls").unlink(missing_ok=True)
        with subprocess.Popen(
            command, cwd=self.folder, stderr=subprocess.DEVNULL, preexec_fn=reset_signals
        ) as process:
            while not any(" 3 " in call for call in self.list_calls()):
                self.assertIsNone(process.poll())
                time.sleep(0.05)
            process.send_signal(number)
            return process.wait(60)

    def test_a_program_that_exits_for_a_signal_has_not_failed(self):
        source = self.program.read_text()
        self.program.write_text(source.replace("factor = ", "sys.exit(128 + 15)\nfactor = "))
        self.run_tool(status=130)
        self.assertEqual(self.run_tool("jobs").stdout.count("\n"), 3)

    def test_no_text_of_the_csv_file_is_a_formula(self):
        texts = ["=1+1", "+1+1", "-1+1", "@SUM(1)", "\t=1+1", "\r=1+1", " =1+1"]
        values = ", ".join(f'"{text.encode("unicode_escape").decode()}"' for text in texts)
        self.write(STUDY.replace("3", "2") + f"sweep.query = [{values}]\nsweep.jitter = [-1]")
        source = self.program.read_text()
        self.program.write_text(source.replace("factor = ", 'sys.exit("error: =A1")\nfactor = '))
        self.run_tool(status=1)
        with open(self.out / "results.csv", newline="") as file:
            rows = list(csv.DictReader(file))
        self.assertEqual({row["query"] for row in rows}, {f"'{text}" for text in texts})
        self.assertEqual({(row["jitter"], row["error"]) for row in rows}, {("-1", "'=A1")})


if __name__ == "__main__":
    unittest.main()
