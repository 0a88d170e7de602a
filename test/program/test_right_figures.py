"""Settings under which a figure is easily wrong, or right and misleading."""

import json
import re
import unittest

from program import ProgramTest

MODULE = "--ns3::discovery::"
TABLE = "host,cores,mem,load\n" + "".join(
    f"h{i},{2 if i % 2 else 32},{4 if i % 2 else 64},{i % 10}\n" for i in range(40)
)


class FiguresTest(ProgramTest):
    def measure(self, flags, *more):
        """Returns the figures of each protocol, without the times that the run took."""
        self.summary = self.simulate("--underlay=fast", "--updates=0", *flags.split(), *more)
        timings = dict(setupSeconds=None, wallSeconds=None, options=None)
        return [figures | timings for figures in self.summary["protocols"].values()]

    def read_links(self):
        (drawn,) = json.loads((self.results / "drawing.json").read_text())["protocols"].values()
        return {frozenset(link) for link in drawn["links"]}


class Upkeep(FiguresTest):
    def test_joins_do_not_circle_among_peers_that_have_not_joined(self):
        flags = "--peers=10 --queries=1 --churn=exponential --meanOnline=3s --stablePeers=0"
        for figures in self.measure(f"--protocol=maan,squid {flags}"):
            # One join that circles up to the hop limit takes 65,536 messages.
            self.assertLess(figures["traffic"]["maintenance"]["messages"], 65536 / 8)

    def test_a_ring_that_grows_by_messages_keeps_all_records(self):
        flags = "--peers=300 --converged=false --refreshInterval=5s --selectivity=1 --queries=10"
        for figures in self.measure(f"--protocol=maan,squid {flags}"):
            self.assertEqual((figures["recall"], figures["peerRecords"]["mean"]), (1, 1))
        self.assertNotIn("no effect", self.process.stderr)

    def test_a_healthy_overlay_stays_as_it_is(self):
        for shape, interval in [
            ("tree --peers=300 --degree=1", "5s"),
            ("adaptive --peers=60 --degree=1", "100ms"),
            ("tree --peers=100 --treeShape=random", "100ms"),
            ("forest --peers=200 --groupSize=2 --groupDegree=2 --groupGraph=uniform", "300ms"),
            ("flood --peers=200", "100ms"),
        ]:
            with self.subTest(shape=shape):
                flags = f"--protocol={shape} --queries=10 --selectivity=1 --duration=20s"
                self.measure(flags)
                links = self.read_links()
                (figures,) = self.measure(flags, "--upkeep", f"--upkeepInterval={interval}")
                self.assertEqual((figures["recall"], self.read_links()), (1, links))

    def test_an_overlay_too_wide_to_stay_as_it_is_gets_a_note(self):
        self.measure("--protocol=flood --floodDegree=2 --peers=100 --queries=0 --upkeep")
        self.assertIn("upkeep may add links", self.process.stderr)


class FlagsAndAttributes(FiguresTest):
    def test_both_give_the_same_figures_and_the_same_record(self):
        query = "--query=a4>0.7 and a5>0.7"
        for protocol, flag, attribute in [
            ("tree", "--index=joint", "TreeProtocol::JointIndex"),
            ("forest", "--index=joint", "ForestProtocol::JointIndex"),
            ("tree", "--index=histogram", "TreeProtocol::Histogram"),
            ("tree", "--refresh=adaptive", "TreeProtocol::AdaptiveRefresh"),
            ("tree", "--replies=direct", "TreeProtocol::DirectReplies"),
            ("squid", "--squidBalance=neighbors", "DhtProtocol::BalanceNeighbors"),
        ]:
            with self.subTest(attribute=attribute):
                flags = f"--protocol={protocol} --peers=60 --attributes=6 --queries=10"
                runs = []
                for way in (flag, f"{MODULE}{attribute}=true"):
                    runs.append((self.measure(flags, query, way), self.summary["notes"]))
                    self.assertIs(self.summary["settings"][MODULE[2:] + attribute], True)
                self.assertEqual(runs[0], runs[1])

    def test_the_record_has_null_where_the_rows_differ(self):
        self.measure("--protocol=maan,squid --peers=20 --squidBalance=neighbors")
        settings = self.summary["settings"]
        self.assertIsNone(settings["ns3::discovery::DhtProtocol::BalanceNeighbors"])
        self.assertEqual(settings["ns3::discovery::SquidProtocol::Axes"], "a0")

    def test_an_attribute_that_does_nothing_gets_a_note(self):
        for attribute, others, note in [
            ("TreeProtocol::JointIndex=true", "--index=bitmap", "is overruled"),
            ("OverlayProtocol::Ttl=3", "--ttl=4", "has no effect"),
            ("RoutingIndexProtocol::JointCells=9", "", "has no effect"),
            ("MaanProtocol::Iterative=true", "", "is for other protocols"),
        ]:
            self.measure(f"--protocol=tree --peers=5 {MODULE}{attribute} {others}")
            self.assertIn(f"{attribute.split('=')[0]} {note}", self.process.stderr)
        self.measure(f"--protocol=tree --peers=5 {MODULE}TreeProtocol::JointIndex=1 --jointCells=9")
        self.assertNotIn("no effect", self.process.stderr)


class WhatIsLost(FiguresTest):
    def test_the_table_shows_stale_answers(self):
        self.measure("--protocol=tree --peers=100 --loss=0.02 --updates=3000 --queries=20")
        rows = self.read_rows("queries.csv", "tree")
        stale, found = (sum(int(row[key]) for row in rows) for key in ("staleItems", "found"))
        names, _, figures = map(str.split, self.process.stdout.splitlines()[:3])
        self.assertGreater(stale, 0)
        self.assertEqual((names[-1], figures[-1]), ("stale", f"{stale / found:.3f}"))

    def test_a_queue_that_overflows_during_the_set_up_is_reported(self):
        flags = "--protocol=central --peers=2 --queries=1 --items=300 --converged=false"
        for underlay in ("ip", "fast"):
            (central,) = self.measure(flags, "--reliable=false", f"--underlay={underlay}")
            # Of the client's 150 records, one goes on the wire at once and 100 fit the queue.
            self.assertEqual(central["dropped"], {"queue": 49, "loss": 0})
            self.assertIn("queue overflowed", self.process.stderr)
            self.assertIn("queue overflowed", self.summary["notes"][-1])

    def test_a_sockets_buffer_is_a_queue_too(self):
        flags = "--protocol=central --peers=2 --queries=1 --items=300 --selectivity=1 --origin=1"
        more = ("--underlay=ip", "--reliable=false", "--ns3::UdpSocket::RcvBufSize=1000")
        (central,) = self.measure(flags, *more)
        rows = self.read_rows("peers.csv", "central")
        received = sum(int(row["datagramsReceived"]) for row in rows)
        sent = sum(part["datagrams"] for part in central["traffic"].values())
        self.assertGreater(sent, received)
        self.assertEqual(central["dropped"]["queue"], sent - received)

    def test_the_warm_up_counts_no_drops(self):
        flags = "--protocol=tree --peers=30 --queries=0 --updates=300 --updatesUntil=10s"
        for more, dropped in (("--warmUp=0", True), ("--warmUp=0.9", False)):
            (tree,) = self.measure(flags, "--loss=0.1", more)
            self.assertEqual(tree["dropped"]["loss"] > 0, dropped)

    def test_the_fast_underlay_refuses_an_mtu_that_it_would_ignore(self):
        flags = ("--underlay=fast", "--ns3::PointToPointNetDevice::Mtu=576")
        process = self.run_program("discovery-sim", *flags)
        self.assertEqual(process.returncode, 2)
        self.assertIn("MTU of 576", process.stderr)


class ColumnsThatChange(FiguresTest):
    FLAGS = (
        "--protocol=central --peers=40 --resources=table --updates=500",
        "--query=cores<=2 and mem>=16",
    )

    def setUp(self):
        super().setUp()
        (self.folder / "table").write_text(TABLE)

    def write_schema(self, **changes):
        attributes = [{"name": name, "change": change} for name, change in changes.items()]
        (self.folder / "schema").write_text(json.dumps({"format": 1, "attributes": attributes}))

    def test_without_a_schema_a_note_names_them(self):
        (central,) = self.measure(*self.FLAGS)
        self.assertGreater(central["matches"], 0)
        self.assertIn("will change the columns host, cores, mem, load", self.process.stderr)

    def test_a_column_that_never_changes_keeps_its_values(self):
        self.write_schema(cores="never", mem="never", load="redraw")
        (central,) = self.measure(*self.FLAGS, "--schema=schema")
        self.assertEqual((central["matches"], central["updates"]), (0, 500))
        self.assertNotIn("will change", self.process.stderr)
        self.write_schema(cores="never", mem=None)
        self.measure(*self.FLAGS, "--schema=schema")
        self.assertIn("will change the columns mem of", self.process.stderr)

    def test_updates_with_nothing_to_change_get_a_note(self):
        self.write_schema(cores="never", mem="never")
        self.assertEqual(self.measure(*self.FLAGS, "--schema=schema")[0]["updates"], 0)
        self.assertIn("no item has a value that --updates could change", self.process.stderr)

    def test_a_change_that_cannot_hold_is_an_error(self):
        (self.folder / "samples").write_text("1\n2\n")
        for change, cause in (("sometimes", "one of never, redraw"), ("never", "follows a trace")):
            self.write_schema(load=change)
            flags = ("--resources=table", "--schema=schema", "--trace=load=samples")
            process = self.run_program("discovery-sim", *flags)
            self.assertEqual(process.returncode, 2)
            self.assertRegex(process.stderr, f"^error: schema: .*{re.escape(cause)}")


if __name__ == "__main__":
    unittest.main()
