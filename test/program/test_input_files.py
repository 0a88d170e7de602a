"""Gives discovery-sim files as other tools write them, and reads its notes as a user would."""

import gzip
import unittest

from program import ProgramTest

SMALL = ("--underlay=fast", "--protocol=central", "--peers=4", "--queries=1")
TABLE = b"host,n_cpu\na,2\nb,16\nc,64\n"


class InputFiles(ProgramTest):
    def write(self, name, content):
        (self.folder / name).write_bytes(content)
        return name

    def count_matches(self, *flags):
        return self.simulate(*SMALL, *flags)["protocols"]["central"]["matches"]

    def test_a_packed_file_reads_like_the_plain_one(self):
        for packed in (gzip.compress(TABLE), gzip.compress(TABLE[:15]) + gzip.compress(TABLE[15:])):
            table = self.write("nodes.csv.gz", packed)
            self.assertEqual(self.count_matches(f"--resources={table}", "--query=n_cpu > 8"), 2)

    def test_a_packed_file_that_is_cut_short_is_refused(self):
        table = self.write("nodes.csv.gz", gzip.compress(TABLE)[:-4])
        process = self.run_program("discovery-sim", *SMALL, f"--resources={table}")
        self.assertEqual(process.returncode, 2)
        self.assertIn("nodes.csv.gz: the gzip file is damaged or cut short", process.stderr)

    def test_one_flag_renames_in_every_kind_of_file(self):
        summary = self.simulate(
            "--underlay=fast",
            "--protocol=tree",
            "--peers=3",
            "--accessDelay=0",
            "--resources=" + self.write("nodes", TABLE),
            "--topology=" + self.write("links", b"from,to,cost\nx,y,5\n"),
            "--trace=" + self.write("loads", b"at,host,load\n0,a,1\n0,b,1\n"),
            "--churn=" + self.write("hosts", b"host,born,end\na,0,100\n"),
            "--overlay=" + self.write("tree", b"weight,one,other\n9,0,1\n9,1,2\n"),
            "--queryList=" + self.write("asks", b"at,text\n1,cores > 8\n"),
            "--rename=n_cpu=cores,cost=delay,at=time,born=start",
            "--rename=one=source,other=target,text=query,typo=x",
        )
        self.assertEqual(summary["protocols"]["tree"]["matches"], 2)
        self.assertEqual(len(summary["settings"]["rename"]), 8)
        notes = self.process.stderr
        self.assertIn("one-way delays from 'cost'", notes)
        self.assertIn("tree: columns not read: 'weight'", notes)
        self.assertEqual(notes.count("has no effect"), 1)
        self.assertIn("--rename=typo=x has no effect", notes)

    def test_a_warning_is_printed_and_kept(self):
        matrix = self.write("pings", b"0 0.08\n0.09 0\n")
        summary = self.simulate(*SMALL, f"--topology={matrix}")
        (warning,) = (line for line in self.process.stderr.split("\n") if line[:9] == "warning: ")
        self.assertIn("--delayUnit=s", warning)
        self.assertIn(warning, summary["notes"])

    def test_hosts_of_one_site_are_a_diagonal_cell_apart(self):
        matrix = self.write("sites", b",a,b\na,40,40\nb,40,40\n")
        flags = (*SMALL, "--queries=50", "--updates=0", "--accessDelay=0", f"--topology={matrix}")
        self.simulate(*flags)
        rows = self.read_rows("queries.csv", "central")
        self.assertEqual({round(float(row["latencyMs"])) for row in rows}, {0, 40})
        self.assertEqual(len({row["origin"] for row in rows if float(row["latencyMs"]) < 1}), 1)


if __name__ == "__main__":
    unittest.main()
