import unittest

from own_project import OwnProjectTest
from program import BUILD

STUDY = """
protocols = ["tree"]
measures = ["span"]
maxRuns = 2
settings = { peers = 10, underlay = "fast" }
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


if __name__ == "__main__":
    unittest.main()
