import html
import json
import os
import re
import shutil
import unittest
from xml.etree import ElementTree

from tool import BUILD, ROOT, TOOL, ToolTest

from discovery_study.figures.layout import place_routers
from discovery_study.figures.one_run import draw_latency, draw_load, draw_recall
from discovery_study.figures.palette import OTHER_COLORS
from discovery_study.figures.profiles import pool_traffic
from discovery_study.runs import Run

MARKUP = "<script>document.title = 'run'</script> $x_ & <b>"
STUDY = f"""
title = "{MARKUP}"
about = "{MARKUP}"
protocols = ["tree", "maan"]
references = ["central"]
measures = ["span"]
labels = {{ peers = "{MARKUP}" }}
maxRuns = 2
[sweep]
peers = [10, 20]
case = [{{ label = "=1+1" }}, {{ label = "_{MARKUP}", loss = 0.2 }}]
[[figure]]
name = "lines"
x = "peers"
measures = ["span"]
fit = "linear"
formulas = {{ guess = "peers + 1" }}
[[figure]]
name = "map"
kind = "winners"
x = "peers"
y = "case"
measures = ["span"]
[[figure]]
name = "model"
kind = "regression"
measures = ["span"]
where = {{ protocol = "maan" }}
[[figure]]
kind = "records"
[[figure]]
kind = "recall"
"""
TRADE_OFF = """
protocols = ["tree"]
measures = ["span"]
maxRuns = 2
sweep.loss = [0, 0.5]
[[figure]]
name = "price"
kind = "tradeoff"
x = "loss"
measures = ["span", "recall"]
[[figure]]
name = "over-time"
kind = "traffic"
"""
# Says what the browser made of the report, which it loads in a frame.
INSPECTOR = """<iframe src="%s" onload="const page = this.contentDocument;
    document.body.textContent = [page.title, page.scripts.length, page.querySelectorAll('b').length,
        [...page.images].filter(image => image.naturalWidth > 300).length,
        this.contentWindow.performance.getEntriesByType('resource').length].join('|')"></iframe>"""


def read_table(page, title):
    table = page.partition(f"<summary>{title}")[2].partition("</table>")[0]
    rows = [re.findall(r"<td.*?>(.*?)</td>", row) for row in table.split("<tr>")[2:]]
    return [list(map(html.unescape, row)) for row in rows]


class Reports(ToolTest):
    def inspect(self, page):
        """Opens a copy of the page that has no other file beside it."""
        browser = os.environ.get("DISCOVERY_CHROMIUM") or shutil.which("chromium")
        self.assertTrue(browser, "the test needs chromium on the path, or DISCOVERY_CHROMIUM")
        shutil.copy(page, self.folder / "alone.html")
        self.write(INSPECTOR % "alone.html", "inspector.html")
        flags = """--headless --disable-gpu --disable-quic --no-first-run --disable-sync --dump-dom
            --disable-background-networking --disable-component-update
            --allow-file-access-from-files""".split()
        flags += ["--no-sandbox"] if os.geteuid() == 0 else []
        flags += [f"--user-data-dir={self.folder / 'profile'}"]
        shown = self.call([browser, *flags, (self.folder / "inspector.html").as_uri()]).stdout
        return html.unescape(re.search("<body>(.*)</body>", shown, re.DOTALL)[1]).strip().split("|")

    def test_a_study_has_its_figures_and_tables_and_keeps_text_as_text(self):
        self.write(STUDY)
        self.run_tool()
        self.assertEqual(self.inspect(self.out / "report.html"), [MARKUP, "0", "0", "5", "0"])
        row = self.find(case="'=1+1", peers=20, protocol="maan", measure="span")
        self.assertEqual(row["mean"], "40")
        figures = self.out / "figures"
        for kind, start in (("svg", b"<?xml"), ("pdf", b"%PDF"), ("png", b"\x89PNG")):
            files = [path.read_bytes() for path in figures.glob(f"*.{kind}")]
            self.assertEqual([content.startswith(start) for content in files], [True] * 5)
        drawing = (figures / "lines.svg").read_text()
        ElementTree.fromstring(drawing)
        # The stand-in registers colours for two protocols, and none for the third.
        self.assertTrue("#009e73" in drawing and "#123456" in drawing)
        self.assertEqual(sum(color in drawing for color in OTHER_COLORS[:-1]), 1)

        page = (self.out / "report.html").read_text()
        slopes = [row[1] for row in read_table(page, "Fit of")]
        self.assertEqual(slopes, ["1 ± 0"] * 2 + ["2 ± 0"] * 2 + ["0.1000 ± 0"] * 2)
        self.assertEqual(read_table(page, "Against the formulas")[2][2], "19.0")
        coefficients = [row[3] for row in read_table(page, "Coeff")]
        self.assertEqual(coefficients, ["30 ± 0", "10 ± 0", "0 ± 0"])
        # central is the best, but no contestant; with loss the tree lacks the recall.
        self.assertEqual(
            [row[2:] for row in read_table(page, "All cells")],
            [["tree", "maan", "2.00", "", "", "0.100"], ["maan", "", "", "tree", "", "0.0500"]] * 2,
        )

        self.write("mine", "results/studies/study/figures/mine.svg")
        self.write(STUDY.partition("[[figure]]")[0])
        self.run_tool()
        self.assertEqual({path.stem for path in figures.glob("*.svg")}, {"mine", "span"})

    def test_a_winner_that_scores_nothing_has_a_margin(self):
        head = STUDY.partition("[sweep]")[0].replace("span", "recall") + "require.stale = 1\n"
        sweep = "[sweep]\npeers = [1, 2]\nloss = [0, 1]\n"
        figure = '[[figure]]\nkind = "winners"\nx = "peers"\ny = "loss"\nminRecall = 0\n'
        self.write(head + sweep + figure + 'measures = ["recall"]')
        self.run_tool()
        rows = read_table((self.out / "report.html").read_text(), "All cells")
        # Two runs cannot show that a share will always be 0 or 1.
        self.assertEqual({row[4] for row in rows}, {"1.00, tie", "∞, tie"})

    def test_trade_offs_and_traffic_are_drawn_from_the_runs(self):
        self.write(TRADE_OFF)
        self.run_tool()
        page = (self.out / "report.html").read_text()
        self.assertIn("Along a curve, loss is 0, 0.5.", page)
        figures = self.out / "figures"
        self.assertEqual({path.stem for path in figures.glob("*.pdf")}, {"price", "over-time"})
        for name in ("price", "over-time"):
            self.assertIn("#009e73", (figures / f"{name}.svg").read_text())

        # Start, seconds, expected, recalled and bytes.
        series = ([[0, 2, 0, 0, 10], [2, 1, 0, 0, 1]], [[0, 2, 0, 0, 30], [2, 1, 0, 0, None]])
        runs = [Run([], 0, series=rows) for rows in series]
        self.assertEqual(pool_traffic(runs), ([1, 2.5], [10, 0.5]))

    def test_whatever_shows_recall_shows_the_stale_share(self):
        lines = '[[figure]]\nname = "lines"\nx = "loss"\nmeasures = ["recall"]\n'
        self.write(TRADE_OFF + lines + '[[figure]]\nname = "pooled"\nkind = "recall"')
        self.run_tool()
        self.assertEqual(self.find(loss=0.5, measure="stale")["mean"], "0.25")
        page = (self.out / "report.html").read_text()
        sections = dict(re.findall('<section id="(.*?)">(.*?)</section>', page, re.DOTALL))
        for name in ("price", "lines", "pooled"):
            self.assertIn("Up to 25% of the items that tree returned were stale", sections[name])
            stale = [row[3].split()[0] for row in read_table(sections[name], "Recall and stale")]
            self.assertEqual(stale, ["0.00", "0.25"])
        self.assertNotIn("stale", sections["over-time"])
        self.assertIn("stale share", (self.out / "figures" / "lines.svg").read_text())

    def test_dropped_datagrams_are_measures_and_undefined_where_none_were_counted(self):
        head = 'protocols = ["tree", "maan"]\nmaxRuns = 2\n'
        self.write(head + 'measures = ["dropped.queue"]\nalso = ["dropped.loss"]')
        self.run_tool()
        for measure, mean in (("dropped.queue", "1.5"), ("dropped.loss", "5")):
            self.assertEqual(self.find(protocol="maan", measure=measure)["mean"], mean)
            row = self.find(protocol="tree", measure=measure)
            self.assertEqual((row["mean"], row["status"]), ("", "undefined"))

    def test_the_report_on_a_run_shows_stale_answers_and_any_drops(self):
        self.call([BUILD / "discovery-sim", "--peers=5", "--queries=1", "--protocol=tree,flood"])
        path = self.folder / "results" / "summary.json"
        summary = json.loads(path.read_text())
        tree, flood = (summary["protocols"][name] for name in ("tree", "flood"))
        tree |= {"stale": 0.25, "dropped": {"queue": 12, "loss": 0}}
        flood["stale"] = 0
        flood.pop("dropped", None)
        path.write_text(json.dumps(summary))
        self.call([*TOOL, "report"])
        rows = read_table(path.with_name("report.html").read_text(), "By protocol")
        self.assertEqual(
            [row for row in rows if row[0].startswith(("stale", "dropped"))],
            [
                ["stale share of the answers", "0.2500", "0"],
                ["dropped by full queues (datagrams)", "12", "\N{EN DASH}"],
            ],
        )

    def test_the_stale_share_over_time_is_that_of_the_queries(self):
        head = "protocol,startSeconds,seconds,expected,recalled,totalBytes\n"
        self.write(head + "x,0,2,1,1,0\nx,2,2,1,1,0\nx,4,1,1,1,0\n", "series.csv")
        head = "protocol,issuedSeconds,found,staleItems\n"
        self.write(head + "x,0,1,1\nx,1.9,3,0\nx,3,0,0\nx,4,2,1\ny,4,9,9\n", "queries.csv")
        _, stale = draw_recall(self.folder, {"x": {}}).figure.axes
        self.assertEqual(stale.lines[0].get_xydata().tolist(), [[1, 0.25], [4.5, 0.5]])

    def test_the_plain_script_ends_by_naming_the_report_on_its_run(self):
        self.write(f"a{MARKUP.replace(' ', '')} b 1\nb c 2\n", "<b>map")
        flags = ["--peers=40", "--underlay=fast", "--topology=<b>map", "--out=my run"]
        process = self.call([ROOT / "utils" / "run.sh", *flags, "--massFailure=0.3@30s"])
        self.assertEqual(process.stderr.splitlines()[-1], "The report is my run/report.html")
        seen = self.inspect(self.folder / "my run" / "report.html")
        self.assertEqual(seen, ["One run of discovery-sim", "0", "0", "6", "0"])

        (self.folder / "my run" / "summary.json").write_text('{"format": 1}')
        self.assertIn("not as discovery-sim", self.call([*TOOL, "my run"], 2).stderr)
        self.assertIn("no summary.json", self.call([*TOOL, "report", "."], 2).stderr)

    def test_a_run_of_nothing_has_a_report_too(self):
        self.call([BUILD / "discovery-sim", "--peers=1", "--queries=0", "--protocol=tree"])
        self.assertEqual(self.call([*TOOL, "report"]).stderr, "")

    def test_the_curves_are_those_of_the_tables(self):
        self.write("protocol,latencyMs,firstResultMs\nx,30,\nx,,\nx,10,5\nx,20,6\n", "queries.csv")
        self.write("protocol,bytesSent,bytesReceived\nx,1000,0\nx,2000,3000\n", "peers.csv")
        latency, first = draw_latency(self.folder, {"x": {"queries": 4}}).figure.axes
        steps = latency.lines[0].get_xydata().tolist()
        self.assertEqual(steps, [[10, 0], [10, 0.25], [20, 0.5], [30, 0.75]])
        self.assertEqual(first.lines[0].get_xydata().tolist()[-1], [6, 0.5])
        (load,) = draw_load(self.folder, {"x": {}}).figure.axes
        self.assertEqual(load.lines[0].get_xydata().tolist(), [[1, 5], [2, 1]])

    def test_routers_without_a_position_get_one(self):
        line = [(0, 1), (1, 2), (2, 3)]
        places = place_routers([(1, 2), None, (5, 6), None], [(0, 2), (0, 1), (2, 3)])
        self.assertEqual(places, ([(1, 2), (1, 2), (5, 6), (5, 6)], True))
        places, on_earth = place_routers([None] * 4, line)
        xs = [x for x, _ in places]
        self.assertFalse(on_earth)
        self.assertIn(xs, (sorted(set(xs)), sorted(set(xs), reverse=True)))


if __name__ == "__main__":
    unittest.main()
