"""Rows with options of their own, and what the help and the results say of options."""

import re
import unittest

from program import ROOT, ProgramTest

SMALL = ["--underlay=fast", "--peers=40", "--queries=5", "--updates=50", "--attributes=2"]


def to_text(value):
    if isinstance(value, list):
        return ",".join(value) or "none"
    return str(value).lower() if isinstance(value, bool) else str(value)


class Rows(ProgramTest):
    def measure(self, *flags):
        rows = self.simulate(*SMALL, *flags)["protocols"]
        return {name: row | dict(setupSeconds=0, wallSeconds=0) for name, row in rows.items()}

    def test_a_row_has_the_figures_that_the_same_flags_give(self):
        rows = [
            "tree:index=joint:jointAxes=a1,a0:degree=2:sendToAll",
            "forest:groupSize=4.5:forestReach=all:converged=false",
            "squid:squidBalance=join,virtual:upkeepInterval=2s",
            "maan:maanRange=parallel:successors=2:reliable=false",
            "random-walk:walkers=2:floodDegree=6",
        ]
        together = self.measure(f"--protocol={','.join(rows)},tree")
        self.assertEqual(list(together), [*rows, "tree"])
        self.assertEqual(len(self.read_rows("queries.csv", rows[0])), 5)
        for row in [*rows, "tree"]:
            name, *options = row.split(":")
            alone = self.measure(f"--protocol={name}", *(f"--{option}" for option in options))
            self.assertEqual(together[row], alone[name])
        self.assertEqual(together[rows[0]]["options"]["degree"], 2)
        self.assertEqual(together["tree"]["options"]["degree"], 5)

    def test_the_options_in_the_results_give_the_same_run_again(self):
        first = self.measure("--fingers=proximity", "--replies=direct", "--squidBalance=neighbors")
        self.assertEqual(first["adaptive"]["options"]["index"], "joint")
        self.assertEqual(first["tree"]["options"]["index"], "bitmap")
        for name, row in first.items():
            given = {key: value for key, value in row["options"].items() if value is not None}
            text = ":".join([name, *(f"{key}={to_text(value)}" for key, value in given.items())])
            self.assertEqual(self.measure(f"--protocol={text}")[text], row)

    def test_a_bad_row_is_an_error_that_names_it(self):
        for row, cause in [
            ("tree:walkers=3", "'walkers' is no option of tree, which has treeShape, degree,"),
            ("tree:peers=3", "'peers' is no option of tree"),
            ("tree:index=round", "expected one of bitmap, joint"),
            ("tree:degree=0", "expected a whole number from 1"),
            ("tree:degree=2:degree=3", "degree twice"),
            ("tree:", "'' is no option"),
            ("forest:index=histogram", "needs a tree"),
            ("forest:linkProbability=0.1", "protocol 'forest:linkProbability=0.1': "),
            ("maan:replicas=20", "--successors is 8"),
            ("all:ttl=3", "flags of their own"),
            ("maan:reliable=false", "--reliable=false cannot go with --churn"),
        ]:
            process = self.run_program("discovery-sim", f"--protocol={row}", "--churn=kad")
            self.assertEqual(process.returncode, 2, row)
            self.assertIn(cause, process.stderr)

    def test_options_that_no_row_uses_get_notes(self):
        rows = "tree:degree=2:jointCells=9,flood"
        self.measure(f"--protocol={rows}", "--degree=3", "--walkers=3", "--floodDegree=5")
        self.assertEqual(
            re.findall("note: (.*)", self.process.stderr),
            [
                "--degree has no effect beside the other flags",
                "--walkers is for other protocols",
                "tree:degree=2:jointCells=9: jointCells has no effect beside the other options",
            ],
        )

    def test_squids_balancing_leaves_other_given_options_alone(self):
        row = "squid:balanceNeighbors=false"
        rows = self.measure(f"--protocol={row}", "--squidBalance=join,neighbors", "--joinProbes=2")
        options = rows[row]["options"]
        self.assertEqual((options["joinProbes"], options["balanceNeighbors"]), (2, False))

    def test_a_metric_reaches_the_summary_and_the_table(self):
        (walk,) = self.measure("--protocol=random-walk", "--steps=7").values()
        self.assertEqual(walk["metrics"], {"steps": 7})
        self.assertEqual(walk["traffic"]["query"]["messages"], 5 * 16 * 7)
        self.assertIn("steps of a walker, on average: 7", self.process.stdout)
        (walk,) = self.measure("--protocol=random-walk", "--queries=0").values()
        self.assertEqual(walk["metrics"], {"steps": None})

    def test_the_help_has_each_option_under_the_protocols_that_have_it(self):
        listed = {}
        for topic in self.run_program("discovery-sim", "--help").stdout.split("\n\n"):
            if heading := re.match("Options of (.*):", topic):
                for name in heading[1].split(", "):
                    listed.setdefault(name, set()).update(re.findall(r"^ +--(\w+):", topic, re.M))
        common = listed.pop("every protocol")
        options = {name: set(row["options"]) - common for name, row in self.measure().items()}
        self.assertEqual(listed, options)


class Layers(unittest.TestCase):
    def find(self, folders, pattern):
        files = [path for folder in folders for path in (ROOT / folder).rglob("*.[ch]*")]
        self.assertGreater(len(files), 20)
        lines = [(path, line) for path in files for line in path.read_text().splitlines()]
        code = [(path, line) for path, line in lines if not re.match(r"\s*(/?\*|//)", line)]
        return [f"{path}: {line}" for path, line in code if re.search(pattern, line)]

    def test_the_general_parts_name_no_protocol(self):
        folders = ["helper/scenario", "helper/workload", "helper/program"]
        names = r"(?i)\b(tree(?! that)|forest|maan|squid|flood|central|chord|dht|routing.?index)"
        self.assertEqual(self.find([*folders, "model/measure", "model/underlay"], names), [])

    def test_only_the_program_speaks_of_flags(self):
        found = self.find(["helper", "model"], r'"(.* |\()?--(?!enable-mpi)[a-z]')
        self.assertEqual([line for line in found if "helper/program/" not in line], [])


if __name__ == "__main__":
    unittest.main()
