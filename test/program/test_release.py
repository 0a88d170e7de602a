"""Checks that programs, files and figures of release 0.1.0 still hold. See test/release."""

import csv
import json
import os
import shutil
import subprocess
import sys
import unittest
from unittest import mock

from program import BUILD, ROOT, ProgramTest

RELEASE = ROOT / "test" / "release"
# Two improvements have moved figures, and can be turned off; see doc/reference/upgrading.rst.
AS_RELEASED = [
    "ns3::discovery::DirectoryProtocol::Directory=false",
    "ns3::discovery::RoutingIndexProtocol::Detours=false",
]


def read_frozen(name):
    return json.loads((RELEASE / name).read_text())


def flatten(tree, path=""):
    if not isinstance(tree, dict):
        return {path: tree}
    parts = (flatten(branch, f"{path}.{key}".lstrip(".")) for key, branch in tree.items())
    return {key: value for part in parts for key, value in part.items()}


class Interface(ProgramTest):
    def test_each_type_attribute_and_trace_source_is_still_there(self):
        released = set((RELEASE / "types.txt").read_text().splitlines())
        current = set(self.output_of("test/release/discovery-list-types").splitlines())
        self.assertEqual(released - current, set())

    def test_each_flag_is_still_there_with_its_default(self):
        flags = read_frozen("flags.json")
        usage = self.output_of("discovery-sim", "--help")
        self.assertEqual([name for name in flags["names"] if f"--{name}:" not in usage], [])
        settings = self.simulate(*flags["run"])["settings"]
        self.assertEqual({name: settings.get(name) for name in flags["values"]}, flags["values"])

    def test_each_word_of_a_flag_is_still_accepted(self):
        for name, words in read_frozen("flags.json")["words"].items():
            for word in words:
                with self.subTest(flag=name, word=word):
                    self.output_of("discovery-sim", f"--{name}={word}", "--peers=9", "--describe")

    def test_the_examples_print_what_they_did(self):
        for command, expected in read_frozen("outputs.json").items():
            with self.subTest(command=command):
                name, *flags = command.split()
                with mock.patch.dict(os.environ, NS_ATTRIBUTE_DEFAULT=";".join(AS_RELEASED)):
                    lines = self.output_of(f"test/release/released-{name}", *flags).splitlines()
                self.assertGreaterEqual(len(lines), len(expected))
                # A table may have gained columns on its right, and notes below.
                self.assertEqual([new[: len(old)] for new, old in zip(lines, expected)], expected)


class StoredFiles(ProgramTest):
    def run_study_tool(self, *arguments):
        command = [sys.executable, "-B", ROOT / "utils" / "discovery_study", *arguments]
        process = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(process.returncode, 0, process.stderr)
        return process.stdout

    def test_results_still_give_a_report(self):
        shutil.copytree(RELEASE / "stored" / "results", self.results)
        self.run_study_tool("report", self.results)
        report = (self.results / "report.html").read_text()
        for protocol in read_frozen("stored/results/summary.json")["protocols"]:
            self.assertIn(f">{protocol}<", report)

    def test_new_results_have_all_that_those_had(self):
        summary = self.simulate("--peers=8", "--queries=3")
        released = read_frozen("stored/results/summary.json")
        self.assertEqual(flatten(released).keys() - flatten(summary).keys(), set())
        for path in (RELEASE / "stored" / "results").glob("*.csv"):
            old, new = (
                next(csv.reader(file.read_text().splitlines()))
                for file in (path, self.results / path.name)
            )
            self.assertEqual(new[: len(old)], old)

    def test_studies_still_open(self):
        studies = sorted((RELEASE / "stored" / "studies").glob("*.toml"))
        self.assertEqual(len(studies), 7)
        for study in studies:
            with self.subTest(study=study.name):
                jobs = self.run_study_tool("jobs", study, f"--program={BUILD}/discovery-sim")
                self.assertIn("--protocol=", jobs)


class Figures(ProgramTest):
    def test_the_same_flags_give_the_same_figures(self):
        for schema in (RELEASE / "stored").glob("*schema.json"):
            shutil.copy(schema, self.folder)
        shutil.copytree(RELEASE / "examples" / "data", self.folder / "data")
        table = read_frozen("figures.json")
        for run in table["runs"]:
            flags = [*run["flags"], *(f"--{setting}" for setting in AS_RELEASED)]
            protocols = self.simulate(*flags)["protocols"]
            for protocol, values in run["figures"].items():
                current = flatten(protocols[protocol])
                moved = {
                    name: (old, current[name])
                    for name, old in zip(table["names"], values, strict=True)
                    if not self.agrees(old, current[name])
                }
                with self.subTest(flags=" ".join(run["flags"]), protocol=protocol):
                    self.assertEqual(moved, {})

    def test_each_run_that_has_moved_has_an_upgrade_note(self):
        notes = (ROOT / "doc" / "reference" / "upgrading.rst").read_text()
        for run in read_frozen("figures.json")["runs"]:
            for label in run.get("moved", {}).values():
                self.assertIn(f".. _{label}:", notes)

    @staticmethod
    def agrees(old, new):
        return old == new or (None not in (old, new) and abs(old - new) <= 1e-9 * abs(old))


if __name__ == "__main__":
    unittest.main()
