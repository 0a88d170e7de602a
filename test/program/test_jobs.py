"""Jobs that find a machine and claim it."""

import gzip
import math
import os
import random
import unittest

from program import ProgramTest

DATA = os.environ.get("DISCOVERY_DATA_DIR")
FAST = "--underlay=fast"
SWF = "{} {} -1 {} {} -1 {} -1 -1 -1 1 1 1 -1 -1 -1 -1 -1\n"


def erlang_b(servers, load):
    terms = [load**k / math.factorial(k) for k in range(servers + 1)]
    return terms[-1] / sum(terms)


class Jobs(ProgramTest):
    def write(self, **files):
        for name, text in files.items():
            (self.folder / name).write_text(text)

    def place(self, *flags, protocol="central"):
        summary = self.simulate(FAST, "--resources=machines", f"--protocol={protocol}", *flags)
        self.figures = summary["protocols"][protocol]
        self.jobs = self.read_rows("jobs.csv", protocol)
        return self.figures["jobs"]

    def list_column(self, name):
        return [job[name] for job in self.jobs]

    def test_a_server_on_a_fast_network_turns_jobs_away_as_erlang_b_says(self):
        self.assertAlmostEqual(erlang_b(20, 15), 0.0456, places=4)
        for machines, load in ((20, 15), (50, 45)):
            self.write(machines="slots\n" + "1\n" * machines, net="a b 0.001\n")
            flags = [f"--peers={machines}", f"--jobLoad={load / machines}", "--jobPatience=0"]
            jobs = self.place(*flags, "--jobs=100000", "--topology=net", "--accessDelay=1us")
            blocked = erlang_b(machines, load)
            self.assertAlmostEqual(jobs["rejected"] / jobs["submitted"] / blocked, 1, delta=0.1)
            self.assertAlmostEqual(jobs["utilisation"], load / machines * (1 - blocked), delta=0.01)

    def test_amounts_are_held_and_return_in_every_protocol(self):
        self.write(
            machines="cpu,model\n8,a\n4,b\n2,c\n",
            log="time,duration,cpu,model\n0,100,6,\n10,100,3,a|b\n20,5,3,\n30,5,1,c | d\n"
            "150,50,8,\n",
        )
        flags = ["--peers=3", "--resources=machines", "--jobs=log"]
        for name, figures in self.simulate(FAST, *flags)["protocols"].items():
            with self.subTest(name):
                owners = [job["owner"] for job in self.read_rows("jobs.csv", name)]
                self.assertEqual(owners, ["0", "1", "", "2", "0"])
                self.assertEqual((figures["updates"], figures["recall"]), (8, 1))
                held = 6 * 100 + 3 * 100 + 5 + 8 * 50
                self.assertAlmostEqual(figures["jobs"]["utilisation"], held / 14 / 200, delta=0.005)
                self.assertEqual(figures["queries"], figures["jobs"]["lookups"])
                traffic = sum(part["bytes"] for part in figures["traffic"].values())
                self.assertEqual(figures["jobs"]["bytesPerJob"], traffic / 5)

    def test_a_job_waits_as_long_as_its_patience(self):
        self.write(machines="cpu\n1\n", log="time,end,cpu\n0,20,1\n1,2,1\n")
        self.assertEqual(self.place("--jobs=log", "--jobPatience=15s")["rejected"], 1)
        self.assertEqual(self.place("--jobs=log", "--jobPatience=0")["lookups"], 2)
        self.assertEqual(self.place("--jobs=log", "--jobPatience=1min")["rejected"], 0)
        self.assertGreater(float(self.jobs[1]["waitedMs"]), 19000)

    def test_an_answer_after_the_patience_is_too_late_unless_that_is_0(self):
        self.write(machines="cpu\n1\n", log="time,duration,cpu,origin\n0,99,1,1\n")
        flags = ["--peers=2", "--jobs=log", "--accessDelay=1s"]
        self.assertEqual(self.place(*flags, "--jobPatience=3s")["rejected"], 1)
        self.assertEqual(self.list_column("waitedMs"), ["3000"])
        self.assertEqual(self.place(*flags, "--jobPatience=0")["placed"], 1)

    def test_a_job_tries_other_machines_before_one_that_has_refused_it(self):
        self.write(machines="cpu\n3\n9\n", log="time,duration,cpu\n0,999,1\n5,999,2\n10,999,1\n")
        flags = ["--peers=2", "--jobs=log", "--publishEvery=1min", "--jobPick=best"]
        jobs = self.place(*flags, "--jobCandidates=1")
        self.assertEqual((jobs["placed"], jobs["refusedClaims"], jobs["refusedJobs"]), (3, 1, 1))

    def test_a_run_that_is_too_short_for_its_patience_gets_a_warning(self):
        self.simulate(FAST, "--jobs=100", "--jobLoad=1.5", "--protocol=central")
        self.assertIn("warning: the jobs arrive within", self.process.stderr)

    def test_of_two_jobs_at_once_one_is_refused_and_takes_its_next_candidate(self):
        self.write(machines="cpu\n9\n2\n3\n", log="time,duration,cpu,origin\n1,9,2,0\n1,9,2,0\n")
        flags = ["--peers=3", "--jobs=log", "--jobPick=best"]
        jobs = self.place(*flags)
        self.assertEqual((jobs["claims"], jobs["refusedClaims"], jobs["lookups"]), (3, 1, 2))
        self.assertEqual(self.list_column("owner"), ["1", "2"])
        jobs = self.place(*flags, "--jobPatience=0")
        self.assertEqual((jobs["claims"], jobs["refusedClaims"], jobs["rejected"]), (2, 1, 1))
        self.assertEqual(self.place(*flags, "--jobCandidates=1")["lookups"], 3)

    def test_a_job_may_take_its_own_machine_without_asking(self):
        self.write(machines="cpu\n9\n2\n", log="time,duration,cpu,origin\n1,9,2,1\n2,9,2,1\n")
        self.assertEqual(self.place("--peers=2", "--jobs=log", "--jobOwnFirst")["lookups"], 1)
        self.assertEqual(self.list_column("owner"), ["1", "0"])
        self.assertEqual(self.list_column("firstQuery"), ["", "0"])

    def test_a_random_pick_favours_no_machine(self):
        log = "".join(f"{10 * job},1,1\n" for job in range(1000))
        self.write(machines="cpu\n" + "1\n" * 10, log="time,duration,cpu\n" + log)
        self.place("--peers=10", "--jobs=log", "--jobPick=random", protocol="tree")
        counts = [self.list_column("owner").count(str(peer)) for peer in range(10)]
        self.assertLess(sum((count - 100) ** 2 / 100 for count in counts), 27.9)  # 99.9%

    def test_fractions_fill_a_machine_exactly(self):
        self.write(machines="cpu\n0.3\n", log="time,duration,cpu\n" + "1,99,0.1\n" * 4)
        self.assertEqual(self.place("--jobs=log")["placed"], 3)

    def test_claims_survive_a_network_that_loses_them(self):
        log = "".join(f"{job},10000,1\n" for job in range(50))
        self.write(machines="cpu\n" + "5\n" * 10, log="time,duration,cpu\n" + log)
        flags = ["--peers=10", "--jobs=log", "--loss=0.1", "--jobPatience=1h"]
        for more in ("--reliable=false --queryTimeout=1s", "--duplicate=0.3 --reorder=0.3"):
            self.assertEqual(self.place(*flags, *more.split(), protocol="flood")["placed"], 50)
            self.assertEqual(sorted(self.list_column("owner")), sorted("0123456789" * 5))

    def test_a_crash_ends_the_jobs_of_its_machines(self):
        self.write(machines="cpu\n0\n2\n2\n", log="time,duration,cpu\n" + "1,99,1\n" * 4)
        jobs = self.place("--peers=3", "--jobs=log", "--massFailure=0.67@50s", "--origin=0")
        self.assertEqual((jobs["placed"], jobs["killed"]), (4, 4))
        self.assertAlmostEqual(jobs["utilisation"], 49 / 100, delta=0.01)

    def test_outside_updates_set_what_a_machine_has_in_all(self):
        self.write(
            machines="host,cpu\na,4\n",
            trace="time,host,cpu\n10,a,6\n",
            log="time,duration,cpu\n0,100,3\n20,9,4\n40,9,3\n120,9,6\n",
        )
        self.place("--peers=1", "--jobs=log", "--trace=trace", "--jobPatience=0")
        self.assertEqual(self.list_column("owner"), ["0", "", "0", "0"])

    def test_a_scaled_log_offers_its_load_from_the_first_moment(self):
        dice = random.Random(1)
        rows = [(dice.random() * 1e6, 10 ** dice.uniform(1, 5)) for _ in range(2000)]
        log = "".join(f"{time:.0f},{length:.0f},1,1\n" for time, length in rows)
        self.write(machines="cpu,disk\n" + "20,900\n" * 50, log="time,duration,cpu,disk\n" + log)
        jobs = self.place("--peers=50", "--jobs=log", "--jobLoad=0.6")
        self.assertEqual((jobs["resource"], jobs["rejected"]), ("cpu", 0))
        self.assertAlmostEqual(jobs["utilisation"], 0.6, delta=0.001)
        self.assertAlmostEqual(self.figures["updates"], 2 * 2000, delta=10)
        short = self.place("--peers=50", "--jobs=log", "--jobLoad=0.6", "--duration=10min")
        self.assertAlmostEqual(short["utilisation"], 0.6, delta=0.05)
        self.assertIn("are left out", self.process.stderr)

    def test_every_row_gets_the_same_jobs_and_a_warm_up_leaves_some_out(self):
        flags = [FAST, "--peers=20", "--jobs=200", "--warmUp=0.5", "--queries=10"]
        rows = ["central", "tree:jobPick=best"]
        protocols = self.simulate(*flags, "--protocol=" + ",".join(rows))["protocols"]
        first, second = (
            [(job["job"], job["origin"], job["needs"]) for job in self.read_rows("jobs.csv", row)]
            for row in rows
        )
        self.assertEqual(first, second)
        self.assertAlmostEqual(len(first), 100, delta=25)
        self.assertEqual(protocols[rows[1]]["options"]["jobPick"], "best")
        queries = {query["query"]: query for query in self.read_rows("queries.csv", rows[1])}
        for job in self.read_rows("jobs.csv", rows[1]):
            query = queries[job["firstQuery"]]
            self.assertEqual(query["issuedSeconds"], job["arrivalSeconds"])
            self.assertEqual(query["text"], job["needs"] + " order by a0 asc limit 4")
        self.simulate("--peers=2", "--protocol=tree")
        self.assertFalse((self.results / "jobs.csv").exists())

    def test_the_same_jobs_are_read_from_every_form(self):
        self.write(machines="cores,memory (GiB)\n8,16\n")
        swf = "; a comment\n" + SWF.format(1, 0, 50, 2, 1048576) + SWF.format(2, 60, 30, 4, -1)
        swf += SWF.format(3, 9, -1, 1, 1)
        (self.folder / "log.swf.gz").write_bytes(gzip.compress(swf.encode()))
        self.write(
            plain="time,duration,cores,memory (GiB)\n0,50,2,2\n60,30,4,\n",
            dated="Submit;End;Cores;Memory\n2024-01-31T23:59:30;2024-02-01T00:00:20;2;2048 MiB\n"
            "2024-02-01T00:00:30;2024-02-01T00:01:00;4;0\n2024-02-01T00:00:40;Unknown;4;0\n",
            units="arrival (ms),runtime (min),cores,memory_mib\n0,0.83333333333,2,2048\n"
            "60000,0.5,4,0\n",
            queued="submit_time,start_time,end_time,cores,memory\n0,900,950,2,2\n60,970,1000,4,0\n",
            clock="Submit|Elapsed|cores|memory\n0|0-00:00:50|2|2\n60|00:30|4|0\n",
        )
        found = []
        swf = "log.swf.gz --rename=processors=cores"
        for log in ("plain", "dated", "units", "queued", "clock", swf):
            self.place(*f"--jobs={log}".split())
            found.append(self.jobs)
        self.assertEqual(found, [found[0]] * 6)
        self.assertEqual(self.list_column("durationSeconds"), ["50", "30"])
        self.assertIn("1 jobs have no 'duration'", self.process.stderr)

    def test_bad_jobs_name_their_cause(self):
        self.write(machines="cpu\n4\n")
        for text, flags, cause in [
            ("duration,cpu\n1,1\n", [], "log:1: expected a column named 'time'"),
            ("time,cpu\n1,1\n", [], "log:1: expected a column named 'duration'"),
            ("time,duration,gpu\n1,1,1\n", [], "--rename=COLUMN=ATTRIBUTE"),
            ("time,end,cpu\n1,2,1\n5,4,1\n", [], "log:3: the job's end"),
            ("time,duration,cpu\n1,1,-1\n", [], "log:2: a job's need of 'cpu'"),
            ("time,duration,cpu\n1,1,many\n", [], "log:2: 'many'"),
            ("time,duration,cpu,origin\n1,1,1,300\n", [], "log:2: the peers are numbered"),
            (SWF.format(1, 0, 5, 1, 1) + "2 5 1\n", [], "log:2: a job in the Standard"),
            ("time,duration,cpu\n1,1,1\n", ["--jobLoad=0.5"], "do not all arrive at once"),
            ("time,duration,cpu\n99,1,1\n", ["--duration=60s"], "arrive after the --duration"),
            ("time,duration,cpu\n1,10:30,1\n", [], "log:2: '10:30' is no clear duration"),
            ("", ["--jobs=0"], "a number from 1"),
            ("", ["--jobs=9", "--jobLoad=0"], "--jobLoad must be above 0"),
            ("", ["--jobs=9", "--jobLoad=1e-12"], "over 100 years"),
        ]:
            self.write(log=text)
            flags = ["--resources=machines", "--jobs=log", *flags]
            process = self.run_program("discovery-sim", *flags)
            self.assertEqual(process.returncode, 2, cause)
            self.assertIn(cause, process.stderr)

    @unittest.skipUnless(DATA, "DISCOVERY_DATA_DIR is not set")
    def test_the_real_logs(self):
        nodes = f"--resources={DATA}/resources/alibaba_openb_node_list_all_node.csv"
        flags = [nodes, "--peers=1523", f"--jobs={DATA}/jobs/openb_pod_list_gpuspec33.csv"]
        flags += ["--rename=num_gpu=gpu,gpu_spec=model,creation_time=time,deletion_time=end"]
        text = self.output_of("discovery-sim", *flags, "--describe")
        self.assertRegex(text, "jobs: 8152 in .* add up to 8031005, and 1 fit none")
        summary = self.simulate(FAST, *flags, "--jobLoad=0.5", "--protocol=central")
        jobs = summary["protocols"]["central"]["jobs"]
        self.assertEqual((jobs["submitted"], jobs["resource"]), (8152, "gpu"))
        self.assertAlmostEqual(jobs["utilisation"], 0.5, delta=0.1)
        self.write(machines="processors\n128\n")
        log = f"{DATA}/jobs/NASA-iPSC-1993-3.1-cln.swf.gz"
        jobs = self.place(f"--jobs={log}", "--peers=1")
        self.assertEqual(jobs["submitted"], 18239)
        with gzip.open(log, "rt") as file:  # The jobs ran on such a machine, so they fit it.
            rows = [list(map(int, line.split())) for line in file if line[0] != ";"]
        used = sum(row[3] * row[4] for row in rows) / 128 / max(row[1] + row[3] for row in rows)
        self.assertAlmostEqual(jobs["utilisation"], used, delta=0.005)


if __name__ == "__main__":
    unittest.main()
