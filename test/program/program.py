"""Runs the built programs as a user would."""

import csv
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("DISCOVERY_BUILD_DIR", ROOT / "build"))


class ProgramTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        self.results = self.folder / "results"

    def run_program(self, name, *flags):
        return subprocess.run(
            [BUILD / name, *flags], cwd=self.folder, capture_output=True, text=True, timeout=600
        )

    def output_of(self, name, *flags):
        process = self.run_program(name, *flags)
        self.assertEqual(process.returncode, 0, process.stderr)
        return process.stdout

    def simulate(self, *flags):
        """Runs discovery-sim, which must succeed, and returns its summary."""
        self.process = self.run_program("discovery-sim", *flags)
        self.assertEqual(self.process.returncode, 0, self.process.stderr)
        return json.loads((self.results / "summary.json").read_text())

    def read_rows(self, name, protocol):
        with open(self.results / name, newline="") as file:
            return [row for row in csv.DictReader(file) if row["protocol"] == protocol]

    def read_results(self):
        return {path.name: path.read_bytes() for path in self.results.iterdir()}
