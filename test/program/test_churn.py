import re
import unittest

from program import ProgramTest

SMALL = ["--peers=40", "--queries=60", "--updates=50", "--underlay=fast", "--protocol=maan"]


def total(rows, column):
    return sum(int(row[column]) for row in rows)


class Churn(ProgramTest):
    def test_the_files_agree_with_the_events_and_with_each_other(self):
        flags = ["--flashCrowd=0.25@15s", "--massFailure=0.5@30s", "--partition=0.2@5s-8s"]
        summary = self.simulate(*SMALL, *flags, "--query=a0 >= 0", "--seriesInterval=25s")
        self.assertEqual(
            summary["churn"], {"joins": 10, "leaves": 0, "crashes": 20, "meanOnlinePeers": 27.5}
        )
        self.assertEqual(summary["settings"]["partition"], ["0.2@5s-8s"])
        self.assertIn("27.5 are online on average", self.process.stderr)
        maan = summary["protocols"]["maan"]
        self.assertTrue(maan["upkeep"])
        self.assertAlmostEqual(maan["upkeepBytesPerPeerSecond"], maan["upkeepBytes"] / 27.5 / 60)
        self.assertIn(f"{maan['upkeepBytesPerPeerSecond']:.1f} bytes a second", self.process.stdout)
        maintenance, ack = (maan["traffic"][purpose]["bytes"] for purpose in ("maintenance", "ack"))
        self.assertTrue(0 < maintenance <= maan["upkeepBytes"] < maintenance + ack)

        queries, peers, series = (
            self.read_rows(f"{name}.csv", "maan") for name in ("queries", "peers", "series")
        )
        self.assertEqual(total(peers, "online"), 20)
        self.assertEqual(sum(row["attempts"] != "1" for row in queries), maan["retried"])
        for row in queries:
            time = float(row["issuedSeconds"])
            self.assertEqual(int(row["matches"]), 30 if time < 15 else 40 if time < 30 else 20)
        self.assertEqual([row["seconds"] for row in series], ["25", "25", "10"])
        self.assertEqual([float(row["meanOnlinePeers"]) for row in series], [34, 24, 20])
        self.assertEqual(total(series, "upkeepBytes"), maan["upkeepBytes"])
        self.assertEqual(total(series, "totalBytes"), total(peers, "bytesSent"))
        for row in series:
            start = float(row["startSeconds"])
            inside = [q for q in queries if start <= float(q["issuedSeconds"]) < start + 25]
            self.assertEqual(int(row["queries"]), len(inside))
            self.assertEqual(int(row["completed"]), sum(q["status"] == "complete" for q in inside))
            self.assertEqual(
                float(row["recall"]), total(inside, "recalled") / total(inside, "expected")
            )

    def test_the_last_queries_fare_as_if_the_run_went_on(self):
        flags = ["--protocol=tree", "--peers=100", "--updates=0", "--massFailure=0.3@58s"]
        tree = self.simulate(*SMALL, *flags, "--queriesFrom=58s")["protocols"]["tree"]
        self.assertEqual((tree["completed"], tree["recall"]), (60, 1))
        # The repair after the end is traffic, but no part of the rate.
        all_bytes = total(self.read_rows("series.csv", "tree"), "totalBytes")
        self.assertLess(tree["upkeepBytes"], 0.8 * all_bytes)

    def test_balancing_at_join_brings_no_crashed_peer_back(self):
        flags = [*SMALL, "--protocol=squid", "--squidBalance=join"]
        flags += ["--updates=0", "--duration=400s"]
        summary = self.simulate(*flags, "--massFailure=0.5@10s", "--queriesFrom=300s")
        squid = summary["protocols"]["squid"]
        self.assertEqual((squid["stale"], squid["recall"]), (0, 1))
        self.simulate(*flags, "--churn=exponential", "--meanOnline=100s")

    def test_equal_seeds_give_identical_files(self):
        def run():
            faults = ["--loss=0.05", "--lossBurst=3", "--reorder=0.1", "--duplicate=0.1"]
            self.simulate(*SMALL, *faults, "--churn=pareto", "--meanOnline=40s")
            return [re.sub(rb'"(setup|wall)Seconds": .*', b"", self.read_results()[name])
                    for name in ("summary.json", "queries.csv", "peers.csv", "series.csv")]

        self.assertEqual(run(), run())
        self.assertEqual(len(self.read_rows("series.csv", "maan")), 60)

    def test_each_fault_reaches_the_network(self):
        def measure(*flags):
            maan = self.simulate(*SMALL, *flags)["protocols"]["maan"]
            received = total(self.read_rows("peers.csv", "maan"), "datagramsReceived")
            sent = sum(part["datagrams"] for part in maan["traffic"].values())
            return received / sent, maan["latencyMs"]["mean"]

        share, latency = measure()
        self.assertEqual((share, measure("--duplicate=1")[0]), (1, 2))
        self.assertGreater(measure("--reorder=1", "--reorderDelay=0.2s")[1], latency + 400)
        self.assertNotEqual(measure("--loss=0.1"), measure("--loss=0.1", "--lossBurst=4"))

    def test_flags_without_effect_are_noted(self):
        idle = ["meanOnline=1h", "churnShape=2", "churnOffset=1s", "lossBurst=2", "reorderDelay=1s"]
        self.simulate(*SMALL, "--churn=kad", "--crashShare=1", *(f"--{flag}" for flag in idle))
        self.assertEqual(
            re.findall(r"--(\w+) has no effect", self.process.stderr),
            [flag.split("=")[0] for flag in idle],
        )

    def test_repair_ends_where_round_trips_take_seconds(self):
        flags = ["--underlay=fast", "--peers=100", "--accessDelay=1s", "--churn=exponential"]
        flags += ["--meanOnline=600s", "--duration=600s", "--updates=0", "--RngRun=6"]
        for figures in self.simulate("--protocol=tree,adaptive", *flags)["protocols"].values():
            self.assertGreater(figures["completed"], 50)


if __name__ == "__main__":
    unittest.main()
