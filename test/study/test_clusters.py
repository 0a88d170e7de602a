"""Other machines than a Debian with root: a cluster with Slurm, and one with macOS's tools."""

import os
import re
import shutil
import sys
import textwrap
import unittest

from tool import BUILD, ROOT, TOOL, ToolTest

STUDY = """
protocols = ["tree"]
measures = ["span"]
minRuns = 4
maxRuns = 5
settings = { peers = 100, jitter = 50 }
"""
SBATCH = """
last=${2#--array=1-}
[ "$last" -le 3 ] || { echo "Invalid job array specification" >&2; exit 1; }
echo "$last" >>arrays
for task in $(seq "$last"); do SLURM_ARRAY_TASK_ID=$task sh -c "${3#--wrap=}" || exit; done
"""


class MachineTest(ToolTest):
    def setUp(self):
        super().setUp()
        self.write(STUDY)
        self.bin = self.folder / "bin"
        self.bin.mkdir()

    def add_command(self, name, script):
        (self.bin / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.bin / name).chmod(0o755)

    def call_with(self, commands, *command, status=0, **variables):
        """Runs a command with nothing on the path but these, and those of add_command()."""
        for name in commands.split():
            if not (self.bin / name).exists():
                (self.bin / name).symlink_to(shutil.which(name))
        variables = {"PATH": self.bin, "DISCOVERY_PYTHON": sys.executable, **variables}
        return self.call(["env", *(f"{k}={v}" for k, v in variables.items()), *command], status)


class Slurm(MachineTest):
    def test_the_manuals_loop_keeps_each_array_within_the_limit(self):
        blocks = re.findall(r"(?:   .*\n)+", (ROOT / "doc/reference/studies.rst").read_text())
        (recipe,) = [textwrap.dedent(block) for block in blocks if "sbatch" in block]
        limit = re.search(r"--limit=(\d+)", recipe)
        self.assertLess(int(limit[1]), 1000)
        recipe = recipe.replace(limit[0], "--limit=3").replace("studies/map.toml", "study.toml")
        self.add_command("sbatch", SBATCH)
        self.add_command("study", f"exec '{sys.executable}' -B '{TOOL[-1]}' \"$@\"")
        recipe = recipe.replace("utils/study", "study")
        path = f"{self.bin}:{os.environ['PATH']}"
        process = self.call_with("", "sh", "-c", recipe, PATH=path, DISCOVERY_PROGRAM=self.program)
        self.assertIn("3 of 4 jobs", process.stderr)
        self.assertEqual((self.folder / "arrays").read_text().split(), ["3", "1", "1"])
        self.assertEqual(len(self.list_calls()), 5)
        self.assertEqual(self.find(measure="span")["mean"], "110")


class WithoutDebiansPackages(MachineTest):
    COMMANDS = "bash dirname env grep mkdir rm"

    def setUp(self):
        super().setUp()
        self.add_command("dpkg-query", "exit 1")
        for name in ("apt-get", "sudo"):
            self.add_command(name, f"echo {name} >>asked; exit 1")

    def tearDown(self):
        self.assertFalse((self.folder / "asked").exists(), "it tried to install something")

    def test_a_named_python_and_program_are_enough_for_a_study(self):
        command = [ROOT / "utils" / "study", "jobs", "study.toml", f"--program={self.program}"]
        self.assertEqual(len(self.call_with(self.COMMANDS, *command).stdout.splitlines()), 4)

    def test_and_for_a_run(self):
        self.add_command("python", 'echo "$@" >>pythons')
        variables = dict(DISCOVERY_PYTHON="python", DISCOVERY_PROGRAM=BUILD / "discovery-sim")
        command = [ROOT / "utils" / "run.sh", "--protocol=tree", "--peers=5", "--underlay=fast"]
        self.assertIn("100/100", self.call_with(self.COMMANDS, *command, **variables).stdout)
        self.assertIn("report -- results", (self.folder / "pythons").read_text())

    def test_tools_that_work_build_without_flock_or_nproc(self):
        build = self.folder / "build"
        self.add_command("cmake", "")
        self.add_command("ninja", f"echo \"$3 $4 $5\" >built; ln -sf '{self.program}' \"$2/$5\"")
        self.add_command("getconf", "echo 7")
        command = [ROOT / "utils" / "run.sh", "--help"]
        process = self.call_with(f"{self.COMMANDS} ln", *command, DISCOVERY_BUILD_DIR=build)
        self.assertIn("--protocol", process.stdout)
        self.assertEqual((self.folder / "built").read_text(), "-j 7 discovery-sim\n")


class OtherPythons(MachineTest):
    def run_after(self, change, status):
        script = f"import os, runpy, sys; {change}; runpy.run_path({TOOL[-1]!r}, None, '__main__')"
        arguments = self.get_command("jobs")[len(TOOL):]
        return self.call([sys.executable, "-B", "-c", script, *arguments], status)

    def test_an_old_one_gets_a_message(self):
        process = self.run_after("sys.version_info = (3, 10, 0)", 2)
        self.assertRegex(process.stderr, r"^error: .* needs Python 3.11, but .* is 3.10\.")

    def test_so_does_one_without_the_packages(self):
        command = [sys.executable, "-S", *self.get_command("run")[1:]]
        self.assertRegex(self.call(command, 2).stderr, r"^error: .* needs .*scipy.*, which ")

    def test_that_of_macos_has_no_affinity(self):
        self.assertIn("4 jobs", self.run_after("del os.sched_getaffinity", 0).stderr)

    def test_without_ldd_the_loader_names_the_libraries_that_are_part_of_the_build(self):
        library = self.folder / "libns3-core.dylib"
        self.add_command(
            "sim",
            f'[ -z "$DYLD_PRINT_LIBRARIES" ] || echo "dyld[7]: <AB-CD> {library}" >&2\n'
            f"exec '{self.program}' \"$@\"",
        )
        command = self.get_command("jobs", f"--program={self.bin / 'sim'}")
        jobs = []
        for content in ("one", "two"):
            library.write_text(content)
            jobs.append(self.call_with("", *command).stdout)
        self.assertNotEqual(*jobs)


if __name__ == "__main__":
    unittest.main()
