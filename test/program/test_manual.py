"""Runs the samples of the README and the manual, in a folder that looks like the checkout."""

import os
import re
import subprocess
import unittest

from program import BUILD, ROOT, ProgramTest

DATA = os.environ.get("DISCOVERY_DATA_DIR")
PUBLIC_INPUTS = {
    "Geant2012.graphml": "topologies/Geant2012.graphml",
    "nodes.csv": "resources/alibaba_openb_node_list_all_node.csv",
    "planetlab-20110303": "traces/planetlab-20110303",
}


def find_commands(page, start):
    text = (ROOT / page).read_text().replace("\\\n", " ")
    return re.findall(rf"^ *((?:{start}).*?)(?: +#.*)?$", text, re.MULTILINE)


def find_block(page, after):
    """Returns the indented lines that follow a text."""
    return re.search(re.escape(after) + r"\n\n((?:   .*\n)+)", (ROOT / page).read_text())[1]


class Manual(ProgramTest):
    def setUp(self):
        super().setUp()
        for name in ("utils", "examples"):
            (self.folder / name).symlink_to(ROOT / name)
        (self.folder / "build").symlink_to(BUILD)

    def run_line(self, line):
        # The scripts find the checkout by their own path.
        line = re.sub("^utils/", f"DISCOVERY_REPORT=no '{ROOT}'/utils/", line)
        process = subprocess.run(line, shell=True, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(process.returncode, 0, line + "\n" + process.stderr)
        return process.stdout

    def test_the_tutorial_does_what_it_says(self):
        outputs = list(map(self.run_line, find_commands("doc/tutorial.rst", "utils/|build/")))
        self.assertEqual(len(outputs), 5)
        self.assertIn("2 found", outputs[1])
        self.assertRegex(outputs[2], r"cpu +real +GHz +0.8 to 3.6")
        found = [row["found"] for row in self.read_rows("queries.csv", "tree")]
        self.assertEqual(found, ["1", "2", "4", "2"])
        figures = self.results / "studies" / "first-study-quick" / "figures"
        self.assertEqual(len(list(figures.glob("*.pdf"))), 2)

    def test_each_recipe_does_what_it_says(self):
        for line in find_commands("doc/how-to/recipes.rst", "utils/"):
            with self.subTest(line):
                output = self.run_line(line)
                rows = re.search(r"--protocol=(\S+)", line)
                for row in rows[1].split(",") if rows else ("tree", "bucketed"):
                    figures = r"\d+=? +[\d.,]+ " if "utils/study" in line else r"[1-9]\d*/\d+ "
                    self.assertRegex(output, rf"(?m)^{re.escape(row)} +{figures}")
        figures = self.results / "studies" / "tuning-study-quick" / "figures"
        self.assertLess({"ranking.tex", "frontier.pdf"}, {path.name for path in figures.iterdir()})

    def test_the_page_on_scripts_shows_what_they_print(self):
        page = "doc/how-to/scripts.rst"
        items, scenario, report = map(self.run_line, find_commands(page, "utils/|build/"))
        self.assertIn(re.sub("(?m)^   ", "", find_block(page, "code-block:: text")), items)
        self.assertRegex(items, r" 3/3 +1.000 ")
        along_the_path, direct, central = map(float, re.findall(r"([\d.]+) ms", scenario))
        self.assertTrue(along_the_path > direct > central)
        self.assertTrue((self.folder / report.strip()).exists())

    def test_the_readmes_links_lead_to_files_and_to_every_page(self):
        links = re.findall(r"\]\((?!http)(.*?)\)", (ROOT / "README.md").read_text())
        self.assertEqual([link for link in links if not (ROOT / link).exists()], [])
        self.assertLess(set(ROOT.glob("doc/**/*.rst")), {ROOT / link for link in links})

    def test_the_readme_shows_the_table_that_its_first_command_prints(self):
        table = re.search(r"```\n(protocol .*?)```", (ROOT / "README.md").read_text(), re.DOTALL)[1]
        self.results.mkdir()
        (self.results / "report.html").write_text("on an earlier run")
        self.assertIn(table, self.run_line("utils/run.sh"))
        self.assertFalse((self.results / "report.html").exists())

    def test_the_page_on_another_dht_leads_from_the_self_test_to_a_figure(self):
        page = "doc/how-to/another-dht.rst"
        outputs = list(map(self.run_line, find_commands(page, "utils/|build/")))
        shown = re.sub("(?m)^   ", "", find_block(page, "code-block:: text"))
        self.assertEqual(outputs[0], shown)
        self.assertRegex(outputs[1], r"bucketed:dht=ring +100/100")
        figures = self.results / "studies" / "dht-study-quick" / "figures"
        self.assertTrue(list(figures.glob("*.pdf")))

    def test_the_pages_on_jobs_and_explanations_show_what_happens(self):
        page = "doc/how-to/explain.rst"
        (command,) = find_commands(page, "utils/")
        shown = re.sub("(?m)^   ", "", find_block(page, "code-block:: text"))
        self.assertIn(shown, self.run_line(command))
        command = find_commands("doc/reference/jobs.rst", "utils/")[0]
        self.assertIn("to place", self.run_line(command + " --protocol=central --underlay=fast"))

    def test_the_page_on_tools_does_too(self):
        outputs = list(map(self.run_line, find_commands("doc/how-to/tools.rst", "utils/|tshark")))
        self.assertRegex(outputs[1], r"Query: [\d.]+ <= #0 <= ")
        self.assertTrue((self.results / "forest.dot").exists())

    def test_the_flags_of_all_other_runs_are_accepted(self):
        for name, path in PUBLIC_INPUTS.items():
            (self.folder / name).symlink_to(f"{DATA}/{path}")
        pages = ("README.md", "doc/design/churn.rst", "doc/design/dhts.rst")
        lines = [line for page in pages for line in find_commands(page, "utils/run.sh")]
        self.assertGreater(len(lines), 3)
        for line in lines:
            if DATA or "--resources" not in line:
                self.assertIn("topology: ", self.run_line(f"{line} --describe"))

    def test_the_page_on_logging_lists_every_component(self):
        paths = [*ROOT.glob("model/**/*.cc"), *ROOT.glob("helper/**/*.cc")]
        sources = "".join(path.read_text() for path in paths)
        defined = re.findall(r'NS_LOG_COMPONENT_DEFINE\("(\w+)"\)', sources)
        page = (ROOT / "doc/how-to/logging.rst").read_text()
        listed = re.findall(r"^``(Discovery\w+)``", page, re.MULTILINE)
        self.assertEqual(sorted(listed), sorted(defined))

    def test_the_sample_schema_and_queries_are_read(self):
        schema = find_block("doc/reference/input-files.rst", "code-block:: json")
        queries = find_block("doc/design/model.rst", "Queries\n-------\n\n::")
        (self.folder / "schema").write_text(schema)
        (self.folder / "queries").write_text(queries)
        (self.folder / "table").write_text(
            "memory,rack,load,CpuSpeed (MHz),OS,Free (MB),Total Cores,Name\n"
            "1 GiB,a,5,2400,Linux,1,200000,computer\n"
        )
        flags = ("--protocol=tree", "--peers=2", "--resources=table")
        summary = self.simulate(*flags, "--queryList=queries")
        self.assertEqual(summary["protocols"]["tree"]["found"], 1)
        process = self.run_program("discovery-sim", *flags, "--schema=schema", "--describe")
        self.assertRegex(process.stdout, r"load +real +- +0 to 100 +4 ")


if __name__ == "__main__":
    unittest.main()
