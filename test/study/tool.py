"""Runs the study tool as a user would, on discovery-sim or on a stand-in with known figures."""

import csv
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DISCOVERY_BUILD_DIR", ROOT / "build"))
TOOL = [sys.executable, "-B", str(ROOT / "utils" / "discovery_study")]
sys.path.insert(0, str(ROOT / "utils"))


class ToolTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="a study ")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.out = self.folder / "results" / "studies" / "study"
        self.program = self.folder / "stand-in"
        source = (Path(__file__).parent / "stand_in.py").read_text()
        self.program.write_text(f"#!{sys.executable} -IS\n{source}")
        self.program.chmod(0o755)

    def write(self, text, name="study.toml"):
        (self.folder / name).write_text(text)

    def get_command(self, command, *arguments):
        return [*TOOL, command, "study.toml", f"--program={self.program}", *arguments]

    def call(self, command, status=0):
        process = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, timeout=600
        )
        self.assertEqual(process.returncode, status, process.stderr)
        self.assertNotIn("Traceback", process.stderr)
        return process

    def run_tool(self, command="run", *arguments, status=0):
        return self.call(self.get_command(command, *arguments), status)

    def find(self, **wanted):
        """Returns the one row of results.csv with these cells."""
        wanted = {"minus": "", **wanted}
        with open(self.out / "results.csv", newline="", encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        (row,) = [row for row in rows if all(row[key] == str(wanted[key]) for key in wanted)]
        return row

    def list_calls(self):
        log = self.folder / "calls"
        return log.read_text().splitlines() if log.exists() else []
