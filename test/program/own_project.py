"""Builds examples/own-project outside the checkout, as a user would."""

import shutil
import subprocess

from program import ROOT, ProgramTest


class OwnProjectTest(ProgramTest):
    def call(self, *command):
        process = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(process.returncode, 0, process.stdout + process.stderr)
        return process.stdout

    def build_and_ask(self, *definitions):
        project = shutil.copytree(ROOT / "examples", self.folder / "examples") / "own-project"
        self.call("cmake", "-GNinja", "-S", project, "-B", project / "build", *definitions)
        self.call("cmake", "--build", project / "build")
        self.assertRegex(self.call(project / "build" / "my-experiment"), "^2 found in ")
