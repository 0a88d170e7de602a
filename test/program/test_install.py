import csv
import json
import unittest

from own_project import OwnProjectTest
from program import BUILD, ROOT

STUDY = """
protocols = ["tree"]
measures = ["span"]
maxRuns = 2
settings = { peers = 10, underlay = "fast" }
"""
WALK_STUDY = """
protocols = ["my-walk:walkers=2"]
measures = ["metrics.steps"]
also = ["metrics.stpes"]
maxRuns = 2
settings = { peers = 10, underlay = "fast" }
sweep.steps = [3, 5]
"""
WALK_PROJECT = """
cmake_minimum_required(VERSION 3.18)
project(my-walk CXX)
find_package(resource-discovery REQUIRED)
add_executable(my-sim discovery-sim.cc my-walk.cc)
target_link_libraries(my-sim PRIVATE resource-discovery::resource-discovery)
"""


class Install(OwnProjectTest):
    def test_an_installation_works_wherever_it_is_moved(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "a prefix")
        self.assertIn(str(prefix), self.call("ldd", prefix / "bin" / "discovery-sim"))
        (self.folder / "study.toml").write_text(STUDY)
        self.assertIn("report.html", self.call(prefix / "bin" / "discovery-study", "study.toml"))
        usage = self.call(prefix / "bin" / "discovery-study", "--help")
        self.assertIn("usage: discovery-study", usage)
        self.build_and_ask(f"-DCMAKE_PREFIX_PATH={prefix}")

    def test_the_module_and_its_users_get_the_standard_of_their_ns3(self):
        (self.folder / "ns3Config.cmake").touch()
        for version, standard in [("3.40", 17), ("3.43", 20), ("3.48", 23)]:
            (self.folder / "ns3ConfigVersion.cmake").write_text(f"set(PACKAGE_VERSION {version})")
            self.call("cmake", "-GNinja", "-S", ROOT, "-B", "build", f"-Dns3_DIR={self.folder}")
            (exported,) = self.folder.glob("build/**/resource-discovery-targets.cmake")
            self.assertIn(f'COMPILE_FEATURES "cxx_std_{standard}"', exported.read_text())

    def test_a_copy_of_the_random_walk_is_all_that_the_built_in_one_is(self):
        prefix = self.folder / "prefix"
        self.call("cmake", "--install", BUILD, "--prefix", prefix)
        source = (ROOT / "helper" / "protocols" / "random-walk.cc").read_text()
        source = source.replace("RandomWalk", "MyWalk").replace("random-walk", "my-walk")
        for name, text in {
            "my-walk.cc": source,
            "discovery-sim.cc": (ROOT / "examples" / "discovery-sim.cc").read_text(),
            "CMakeLists.txt": WALK_PROJECT,
            "study.toml": WALK_STUDY,
        }.items():
            (self.folder / name).write_text(text)
        self.call("cmake", "-GNinja", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.call("cmake", "--build", "build")
        program = self.folder / "build" / "my-sim"

        self.assertIn("Options of my-walk, random-walk:\n    --walkers:", self.call(program, "-h"))
        flags = "--peers=30 --queries=5 --steps=9 --churn=exponential --meanOnline=1min".split()
        self.call(program, "--protocol=random-walk,my-walk", *flags)
        rows = json.loads((self.results / "summary.json").read_text())["protocols"].values()
        built_in, own = (row | dict(setupSeconds=0, wallSeconds=0) for row in rows)
        self.assertEqual(own, built_in)
        self.assertEqual((own["options"]["steps"], list(own["metrics"])), (9, ["steps"]))

        self.call(prefix / "bin" / "discovery-study", "study.toml", f"--program={program}")
        report = self.results / "studies" / "study" / "report.html"
        self.assertIn("no run has the measure metrics.stpes", report.read_text())
        with open(report.with_name("results.csv"), newline="") as file:
            means = [row for row in csv.DictReader(file) if row["measure"] == "metrics.steps"]
        self.assertEqual([f"{row['mean']} {row['unit']}" for row in means], ["3 hops", "5 hops"])


if __name__ == "__main__":
    unittest.main()
