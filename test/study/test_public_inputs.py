import os
import unittest

from tool import BUILD, ROOT

from discovery_study.program import Program
from discovery_study.study_file import read_study

DATA = os.environ.get("DISCOVERY_DATA_DIR")


@unittest.skipUnless(DATA, "needs DISCOVERY_DATA_DIR")
class PublicInputs(unittest.TestCase):
    def test_the_studies_find_them(self):
        for name in ("cluster-real", "edge-real", "open-network-real", "squid-keywords"):
            study = read_study(ROOT / "studies" / f"{name}.toml", Program(BUILD / "discovery-sim"))
            self.assertIn(os.path.realpath(DATA), " ".join(study.points[0].flags))


if __name__ == "__main__":
    unittest.main()
