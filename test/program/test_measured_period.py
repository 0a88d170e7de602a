import json
import unittest

from program import ProgramTest

SMALL = ["--peers=60", "--queries=50", "--updates=200", "--underlay=fast", "--groupSize=6"]
CHAIN = ["--protocol=forest", "--groupGraph=chain", "--equalGroups", "--origin=0"]


class WarmUp(ProgramTest):
    def test_it_drops_its_share_of_the_queries_updates_and_bytes(self):
        summary = self.simulate(*SMALL, "--protocol=central", "--warmUp=0.2", "--duration=10d")
        central = summary["protocols"]["central"]
        self.assertEqual((central["queries"], central["updates"]), (40, 160))
        rows = self.read_rows("queries.csv", "central")
        self.assertEqual([int(row["query"]) for row in rows], list(range(10, 50)))
        self.assertGreaterEqual(float(rows[0]["issuedSeconds"]), 2 * 86400)
        # All but the server's own take one message.
        asked = sum(row["origin"] != "0" for row in rows)
        self.assertEqual(central["traffic"]["query"]["messages"], asked)
        self.assertTrue(150 <= central["traffic"]["update"]["messages"] <= 160)
        self.assertEqual(self.read_rows("series.csv", "central")[0]["startSeconds"], "172800")

    def test_what_it_sets_off_counts_nowhere_however_long_it_takes(self):
        flags = ["--protocol=maan", "--peers=100", "--selectivity=0.9", "--queries=20"]
        flags += ["--updates=200", "--duration=1s", "--maanCarryMatches=false", "--warmUp=0.5"]
        maan = self.simulate(*flags)["protocols"]["maan"]
        rows = self.read_rows("queries.csv", "maan")
        for purpose in ("query", "reply"):
            own = sum(int(row[f"{purpose}Bytes"]) for row in rows)
            self.assertEqual(maan["traffic"][purpose]["bytes"], own)
        sent = sum(traffic["bytes"] for traffic in maan["traffic"].values())
        for name, column in (("peers.csv", "bytesReceived"), ("series.csv", "totalBytes")):
            self.assertEqual(sum(int(row[column]) for row in self.read_rows(name, "maan")), sent)
        others = [maan["traffic"][purpose]["datagrams"] for purpose in ("query", "reply", "update")]
        self.assertLessEqual(maan["traffic"]["ack"]["datagrams"], sum(others))

    def test_the_rows_keep_their_texts(self):
        self.simulate(*SMALL, "--protocol=tree")
        texts = {row["text"] for row in self.read_rows("queries.csv", "tree")}
        self.simulate(*SMALL, "--protocol=tree", "--warmUp=0.5", "--updates=0")
        rows = self.read_rows("queries.csv", "tree")
        self.assertEqual(len({row["text"] for row in rows} & texts), 25)
        for row in rows[::8]:
            self.simulate(*SMALL, "--protocol=central", "--updates=0", f"--query={row['text']}")
            self.assertEqual(self.read_rows("queries.csv", "central")[0]["matches"], row["matches"])

    def test_the_rate_of_upkeep_is_the_same_with_and_without_it(self):
        flags = [*SMALL, "--protocol=tree", "--upkeep", "--duration=600s"]
        whole, part = (
            self.simulate(*flags, f"--warmUp={share}")["protocols"]["tree"] for share in (0, 0.75)
        )
        self.assertAlmostEqual(part["upkeepBytes"] / whole["upkeepBytes"], 0.25, delta=0.01)
        rates = [figures["upkeepBytesPerPeerSecond"] for figures in (part, whole)]
        self.assertAlmostEqual(rates[0] / rates[1], 1, delta=0.03)

    def test_bad_values_are_refused(self):
        for flags, cause in [
            (["--warmUp=1"], "--warmUp"),
            (["--origin=60"], "0 to 59"),
            (["--origin=7", "--massFailure=0.5@1s"], "--stablePeers"),
            ([*CHAIN, "--upkeep"], "chain"),
            (["--upkeepInterval=0s"], "a time from 0.1s to 86400s"),
            (["--queryRetries=200"], "a whole number from 0 to 7"),
        ]:
            process = self.run_program("discovery-sim", *SMALL, *flags)
            self.assertEqual(process.returncode, 2, flags)
            self.assertIn(cause, process.stderr)


class Groups(ProgramTest):
    def test_a_query_for_everything_crosses_each_link_of_a_chain(self):
        forest = self.simulate(*SMALL, *CHAIN, "--query=a0 >= 0")["protocols"]["forest"]
        self.assertEqual((forest["groupHops"], forest["span"]), (9, 59))
        rows = self.read_rows("queries.csv", "forest")
        self.assertEqual({(row["origin"], row["groupHops"]) for row in rows}, {("0", "9")})

    def test_an_update_leaves_a_group_of_one_unless_it_stays_in_its_bin(self):
        flags = [*SMALL, "--groupSize=1", "--bits=4", "--updates=4000", "--duration=10d"]
        protocols = self.simulate(*flags, "--protocol=forest,tree")["protocols"]
        self.assertAlmostEqual(protocols["forest"]["updateEscape"], 3 / 4, delta=0.025)
        self.assertIsNone(protocols["tree"]["updateEscape"])
        self.assertIsNone(protocols["tree"]["groupHops"])


class Drawing(ProgramTest):
    def test_it_agrees_with_the_tables(self):
        protocols = self.simulate(*SMALL)["protocols"]
        drawing = json.loads((self.results / "drawing.json").read_text())
        sizes = [len(drawing[part]) for part in ("routers", "links", "routerOfPeer")]
        self.assertEqual(sizes, [30, 47, 60])
        self.assertEqual(len(drawing["protocols"]["tree"]["links"]), 59)
        for name in protocols:
            last = self.read_rows("queries.csv", name)[-1]
            path = drawing["protocols"][name]["path"]
            self.assertEqual(len(path), int(last["queryMessages"]), name)
            reached = {to for _, to in path} - {int(last["origin"])}
            self.assertEqual(len(reached), int(last["span"]), name)

    def test_a_large_network_has_none(self):
        self.simulate(*SMALL, "--protocol=central", "--peers=2001")
        drawing = json.loads((self.results / "drawing.json").read_text())
        self.assertEqual(drawing, {"format": 1, "protocols": {}})


if __name__ == "__main__":
    unittest.main()
