import unittest
from unittest import mock

from tool import BUILD, ROOT, ToolTest

from discovery_study.errors import StudyError
from discovery_study.program import Program
from discovery_study.study_file import read_study

PROGRAM = Program(BUILD / "discovery-sim")
HEAD = 'protocols = ["tree"]\nmeasures = ["span"]\n'
SWEPT = HEAD + "[sweep]\npeers = [10, 20]\nbits = [4, 8, 16]\n[[figure]]\n"


class StudyFiles(ToolTest):
    def read(self, content, quick=False):
        path = self.folder / "study.toml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_study(path, PROGRAM, quick)

    def test_settings_become_flags(self):
        self.write("", "map")
        text = HEAD + """
            [settings]
            duration = "{2 * n}min"
            topology = "map"
            massFailure = ["0.1@1s", "0.2@2s"]
            [sweep]
            n = [0.1]
            kind = [{ label = "plain" }, { label = "loud", sendToAll = true, warmUp = 0 }]
            [quick]
            sweep = { n = [1] }"""
        common = [f"--topology={self.folder.resolve()}/map"]
        common += ["--massFailure=0.1@1s", "--massFailure=0.2@2s"]
        self.assertEqual(
            [list(point.flags) for point in self.read(text).points],
            [
                ["--warmUp=0.2", "--duration=0.2min", *common],
                ["--warmUp=0", "--duration=0.2min", *common, "--sendToAll=true"],
            ],
        )
        quick = self.read(text, quick=True)
        self.assertEqual((quick.name, quick.points[0].flags[1]), ("study-quick", "--duration=2min"))

    def test_a_variant_is_a_protocol_with_settings_of_its_own(self):
        study = self.read("""
            protocols = ["tree", "wide"]
            measures = ["span"]
            variants.wide = { protocol = "tree", degree = 10 }
            settings = { degree = 2, bits = 8 }""")
        self.assertEqual(
            [study.get_flags(name, study.points[0]) for name in study.protocols],
            [
                ("--protocol=tree", "--warmUp=0.2", "--degree=2", "--bits=8"),
                ("--protocol=tree", "--warmUp=0.2", "--degree=10", "--bits=8"),
            ],
        )

    def test_a_file_reads_the_same_however_it_was_saved(self):
        text = 'title = "Größe"\n' + SWEPT + 'measures = ["span"]\nx = "peers"\n'
        clean = self.read(text)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"):
            for end in ("\r\n", "\r"):
                self.assertEqual(self.read(text.replace("\n", end).encode(encoding)), clean)

    def test_a_variants_settings_reach_the_expressions(self):
        study = self.read(
            """
            protocols = ["tree", "big"]
            measures = ["span"]
            variants.big = { protocol = "tree", peers = 200, queries = "{peers / 2}" }
            settings = { peers = 50, updates = "{10 * peers}" }
            """
        )
        (point,) = study.points
        self.assertIn("--updates=500", study.get_flags("tree", point))
        self.assertLess({"--updates=2000", "--queries=100"}, set(study.get_flags("big", point)))
        self.assertEqual(study.get_settings("big", point)["peers"], 200)

    def test_a_study_overrules_the_one_that_it_extends_whose_files_stay_where_they_are(self):
        (self.folder / "base").mkdir()
        self.write("", "base/map")
        settings = "settings = { topology = 'map', peers = 10, massFailure = ['0.1@1s'] }"
        self.write(HEAD + settings, "base/first.toml")
        study = self.read("""
            extends = "base/first.toml"
            measures = ["radius"]
            settings = { peers = 20, massFailure = [] }""")
        self.assertEqual((study.protocols, study.measures), (["tree"], ["radius"]))
        self.assertEqual(
            study.points[0].flags,
            ("--warmUp=0.2", f"--topology={self.folder.resolve()}/base/map", "--peers=20"),
        )

    def test_a_study_may_have_fewer_protocols_than_the_one_that_it_extends(self):
        study = self.read('extends = "edge"\nprotocols = ["tree", "adaptive"]')
        self.assertEqual(list(study.candidates), ["tree"])
        study = self.read('extends = "edge"\nwithout = ["tree"]')
        self.assertEqual(("tree" in study.candidates, "pht" in study.candidates), (False, True))

    def test_all_stands_for_the_programs_protocols_and_the_command_line_for_the_list(self):
        study = self.read('protocols = ["all"]\nwithout = ["maan"]\nmeasures = ["span"]')
        self.assertEqual(study.protocols, [x for x in PROGRAM.get_protocols() if x != "maan"])
        self.write(HEAD + 'references = ["central"]')
        rows = "squid:squidAxes=a0,a1,pht"
        self.assertEqual(
            read_study(self.folder / "study.toml", PROGRAM, rows=rows).protocols,
            ["squid:squidAxes=a0,a1", "pht", "central"],
        )

    def test_a_mistake_is_named_before_anything_runs(self):
        for text, cause in [
            ("", "needs measures"),
            (HEAD + "peers = ", "at end of document"),
            (HEAD + "maxruns = 3", "did you mean maxRuns"),
            (HEAD + "format = 2", "format 1"),
            (SWEPT + 'kind = "tradeoff"\nx = "bits"\nmeasures = "span"', "needs two measures"),
            (HEAD + "variants.all.protocol = 'tree'", "a name of its own"),
            (HEAD + "variants.a.protocol = 'tree:overlay=f'", "belongs in a variant"),
            (HEAD + "variants.a.protocol = 'tree:degree=2,maan'", "not a list"),
            (HEAD + "variants.wide.degree = 9", "variant wide: unknown protocol"),
            (HEAD + "variants.wide = { protocol = 'tree', degre = 9 }", "did you mean degree"),
            (HEAD + "variants.b = { protocol = 'tree', bits = 9 }\nsweep.bits = [2]", "is swept"),
            (HEAD + "sweep.k = [{ label = 1, bits = 2 }]\nquick.settings.bits = 3", "is swept"),
            (HEAD + "confidence = 90", "confidence: expected a number from 0.5"),
            (HEAD + "minRuns = 9\nmaxRuns = 3", "minRuns is above"),
            (HEAD.replace("span", "spam"), "did you mean span"),
            (HEAD.replace("tree", "chord"), "unknown protocol 'chord'"),
            (HEAD + "[settings]\npears = 3", "did you mean peers"),
            (HEAD + "[settings]\npeers = [1, 2]", "under [sweep]"),
            (HEAD + "[settings]\nRngRun = 2", "RngSeed"),
            (HEAD + '[settings]\npeers = "{peers}"', "defined by itself"),
            (HEAD + '[settings]\ntopology = "lost"', "there is no file"),
            (HEAD + '[settings]\ntopology = "$NOT_SET/map"', "variable NOT_SET"),
            (HEAD + "[settings]\npeers = 1\n[sweep]\npeers = [2]", "both fixed and swept"),
            (HEAD + "[sweep]\npeers = [2, 2.0]", "each once"),
            (HEAD + "[sweep]\nkind = [{ peers = 2 }]", "needs a label"),
            (HEAD + "require.stail = 0.1", "did you mean stale"),
            (HEAD + "require.stale = 5", "stale: expected a number from 0 to 1"),
            (HEAD + "tune.maan.bits = [2, 4]", "tune.maan: unknown protocol"),
            (HEAD + "tune.tree.degre = [2, 4]", "did you mean degree"),
            (HEAD + "sweep.bits = [2]\ntune.tree.bits = [2, 4]", "swept, so it cannot be tuned"),
            (HEAD + "without = ['tre']", "did you mean tree"),
            (HEAD + "extends = 'study.toml'", "in a circle"),
            (HEAD + "extends = 'lost.toml'", "extends lost.toml"),
            (HEAD + "extends = 'clutser'", "did you mean cluster"),
            (HEAD + "style.preset = 'one column'", "did you mean one-column"),
            (HEAD + "style.width = 3", "such as"),
            (HEAD + "style.font = 'No Such Font'", "unknown font"),
            (SWEPT + 'measures = ["radius"]\nkind = "ranking"', "not tuned for radius"),
            (SWEPT + 'measures = ["span"]\nkind = "frontier"', "needs two measures"),
            (HEAD + "x = " + "[" * 5000, "nests too deeply"),
            (SWEPT + 'measures = ["span"]\nx = "pears"', "figure 1: unknown variable"),
            (SWEPT + 'measures = ["span"]\nname = "../up"', "names files"),
            (SWEPT + 'measures = ["span"]\nkind = "regression"', "two values each"),
            (SWEPT + 'measures = ["span"]\nkind = "winners"\nx = "bits"', "an x and a y"),
            (SWEPT + 'measures = ["span"]\nwhere = { bits = 5 }', "not in the study"),
            (SWEPT + 'measures = ["span"]\nx = "bits"\nformulas = { f = "k" }', "name 'k'"),
        ]:
            with self.assertRaises(StudyError, msg=text) as caught:
                self.read(text)
            self.assertIn("study.toml: ", str(caught.exception))
            self.assertIn(cause, str(caught.exception))

    def test_bad_input_gives_one_message_and_no_folder(self):
        self.write(HEAD + "[sweep]\npeers = [1,\nbits = [2]")
        self.assertRegex(self.run_tool(status=2).stderr, r"\Aerror: study.toml: .*line 5.*\n\Z")
        self.assertFalse((self.folder / "results").exists())

    def test_the_shipped_studies_and_the_manuals_are_valid_in_both_forms(self):
        studies = [*(ROOT / "studies").glob("*.toml"), *(ROOT / "examples").glob("*.toml")]
        self.assertGreater(len(studies), 20)
        with mock.patch("discovery_study.study.find_input", lambda path, folder: path):
            for path in studies:
                full, quick = (read_study(path, PROGRAM, form) for form in (False, True))
                self.assertLessEqual(len(quick.points), len(full.points), path)
                self.assertTrue(path.parent.name == "examples" or full.about, path)
                if any(figure.kind in ("winners", "ranking") for figure in full.figures):
                    self.assertIn("central", full.references, path)


if __name__ == "__main__":
    unittest.main()
