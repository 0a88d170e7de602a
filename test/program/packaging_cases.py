"""What takes too long for each test run; see utils/test-packaging.sh."""

import unittest

from own_project import OwnProjectTest
from program import BUILD, ROOT


class Packaging(OwnProjectTest):
    def test_the_debian_package_has_all_that_a_project_needs(self):
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder)
        (package,) = self.folder.glob("resource-discovery_*.deb")
        self.assertIn("libns3-dev", self.call("dpkg-deb", "--field", package, "Depends"))
        self.call("dpkg-deb", "--extract", package, "root")
        self.assertIn("tree", self.call(self.folder / "root/usr/bin/discovery-sim", "--peers=10"))
        self.build_and_ask(f"-DCMAKE_PREFIX_PATH={self.folder}/root/usr")

    def test_fetch_content_builds_the_last_commit_of_main(self):
        self.build_and_ask(f"-DDISCOVERY_GIT_URL={ROOT.as_uri()}")


if __name__ == "__main__":
    unittest.main()
