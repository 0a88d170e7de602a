"""--explain, and the results of a script."""

import json
import subprocess
import sys
import unittest

from program import ROOT, ProgramTest

ALL = "--explain=" + ",".join(map(str, range(20)))
SMALL = ["--underlay=fast", "--peers=40", "--queries=20", "--selectivity=0.3", "--duration=20s"]


class Explain(ProgramTest):
    def read_timeless(self):
        summary = json.loads((self.results / "summary.json").read_text())
        for figures in summary["protocols"].values():
            del figures["setupSeconds"], figures["wallSeconds"]
        tables = {name: text for name, text in self.read_results().items() if ".csv" in name}
        return summary["protocols"], tables

    def check_against_the_results(self):
        """Returns the reasons that were given."""
        reasons = []
        explained = json.loads((self.results / "explain.json").read_text())
        for name, queries in explained["protocols"].items():
            for query, row in zip(queries, self.read_rows("queries.csv", name), strict=True):
                with self.subTest(name, query=query["query"]):
                    self.check_query(query, row)
                reasons += [item["reason"] for item in query["missed"] + query["stale"]]
        return reasons

    def check_query(self, query, row):
        self.assertEqual(len(query["missed"]), int(row["expected"]) - int(row["recalled"]))
        self.assertEqual(len(query["stale"]), int(row["staleItems"]))
        for purpose in ("query", "reply"):
            own = [message for message in query["messages"] if message["purpose"] == purpose]
            self.assertEqual(len(own), int(row[purpose + "Messages"]))
            self.assertEqual(sum(message["bytes"] for message in own), int(row[purpose + "Bytes"]))
        self.assertGreaterEqual(min(query["spentMs"].values()), 0)
        self.assertAlmostEqual(sum(query["spentMs"].values()), query["latencyMs"])
        peer, time, waits = query["origin"], 0, 0
        for message in (query["messages"][position] for position in query["slowestChain"]):
            self.assertEqual(message["from"], peer)
            self.assertGreaterEqual(message["sentMs"], time)
            waits += message["sentMs"] - time
            if message["handledMs"] is not None and message["handledMs"] <= query["latencyMs"]:
                peer, time = message["to"], message["handledMs"]
        if query["status"] == "complete":
            self.assertEqual(peer, query["origin"])
        if self.undisturbed:  # Then the messages alone take all of the time.
            self.assertAlmostEqual(time, float(row["latencyMs"]))
            self.assertAlmostEqual(waits, 0)

    def test_explaining_changes_no_figure_and_agrees_with_all_of_them(self):
        reasons = []
        for flags in (
            [],
            ["--limit=3", "--orderBy=a0", "--serviceTime=2ms", "--loss=0.1", "--items=400"],
            ["--churn=exponential", "--meanOnline=1min", "--publishEvery=3s", "--recordTime=1ms"],
            ["--reliable=false", "--loss=0.05", "--queryTimeout=2s"],
        ):
            self.undisturbed = not flags
            self.simulate(*SMALL, *flags)
            plain = self.read_timeless()
            self.assertFalse((self.results / "explain.json").exists())
            self.simulate(*SMALL, *flags, ALL)
            self.assertEqual(self.read_timeless(), plain)
            reasons += self.check_against_the_results()
        self.assertGreater(len(reasons), 100)
        self.assertLess(reasons.count("unknown"), len(reasons) / 5)

    def test_a_dht_from_outside_is_explained_too(self):
        self.undisturbed = False
        self.output_of("discovery-own-dht", *SMALL, "--protocol=bucketed:dht=ring", ALL)
        self.check_against_the_results()

    def test_the_report_draws_a_query(self):
        self.simulate(*SMALL, "--protocol=tree,forest", "--groupSize=2", "--explain=18", "--jobs=9")
        self.assertRegex(self.process.stdout, r"tree: Query 18: .*\nPeer \d+ asked at")
        page = self.draw_report()
        self.assertIn("The slowest chain", page)
        self.assertIn("time to place", page)
        self.assertIn("slowest chain", (self.results / "figures" / "query-18.svg").read_text())

    def test_the_scheduler_gets_a_table_files_and_a_report(self):
        table = self.output_of("discovery-scheduler")
        self.assertRegex(table, r"tree +500/500 ")
        figures = json.loads((self.results / "summary.json").read_text())["protocols"]["tree"]
        claims = sum(row["found"] == "1" for row in self.read_rows("queries.csv", "tree"))
        granted = round(claims * figures["metrics"]["claims granted"])
        self.assertEqual(figures["updates"], 2 * granted)
        self.assertEqual(figures["malformed"], 0)
        self.assertGreater(figures["traffic"]["application"]["messages"], 0)
        self.assertIn("50 peers with 50 items on 30 routers", self.draw_report())

    def draw_report(self):
        command = [sys.executable, "-B", ROOT / "utils/discovery_study", self.results]
        subprocess.run(command, check=True, capture_output=True)
        return (self.results / "report.html").read_text()

    def test_a_query_that_there_is_not_is_an_error(self):
        for flags, cause in [
            (["--explain=100"], "there is no query 100"),
            (["--explain=3", "--warmUp=0.5"], "below 50 are in the warm-up"),
            (["--explain=x"], "--explain"),
        ]:
            process = self.run_program("discovery-sim", *flags)
            self.assertEqual(process.returncode, 2)
            self.assertIn(cause, process.stderr)
        self.simulate("--peers=5", "--jobs=3", "--protocol=tree", "--explain=999")
        self.assertIn("were not asked", self.process.stderr)


if __name__ == "__main__":
    unittest.main()
