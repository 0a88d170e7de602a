"""Checks that figures are fit to be printed."""

import itertools
import re
import unittest

from tool import ToolTest

from discovery_study.figures import palette

STUDY = """
protocols = ["tree", "maan"]
measures = ["span", "latencyMs.mean"]
maxRuns = 2
settings.peers = 10
sweep.loss = [0, %s]
"""
FIGURES = """
[[figure]]
name = "lines"
x = "loss"
measures = ["span"]
[[figure]]
name = "tradeoff"
kind = "tradeoff"
x = "loss"
measures = ["span", "latencyMs.mean"]
[[figure]]
name = "frontier"
kind = "frontier"
panels = ["loss"]
measures = ["span", "latencyMs.mean"]
[[figure]]
name = "traffic"
kind = "traffic"
"""


class Style(ToolTest):
    def read(self, name):
        return (self.out / "figures" / name).read_bytes().decode("latin-1")

    def test_a_figure_has_the_size_and_font_that_the_study_or_its_own_style_asks(self):
        own = 'style = { width = "127mm", height = "2in", font = "DejaVu Serif" }'
        self.write(STUDY % 0.01 + 'style.preset = "one-column"' + FIGURES + own)
        self.run_tool()
        sizes = {}
        for name, font in (("lines", "STIXGeneral"), ("traffic", "DejaVuSerif")):
            pdf = self.read(f"{name}.pdf")
            box = re.search(r"MediaBox \[ 0 0 (\S+) (\S+)", pdf)
            sizes[name] = [float(side) for side in box.groups()]
            self.assertIn(font, pdf)
            self.assertNotIn("/Type3", pdf)
        self.assertAlmostEqual(sizes["lines"][0], 3.33 * 72)
        self.assertEqual(sizes["traffic"], [360, 144])

    def test_a_point_that_finds_too_little_is_marked_in_every_kind_of_figure(self):
        for loss, marked in ((0.01, False), (0.9, True)):
            self.write(STUDY % loss + FIGURES)
            self.run_tool()
            for name in ("lines", "tradeoff", "frontier", "traffic"):
                self.assertEqual("fails" in self.read(f"{name}.svg"), marked, name)

    def test_no_two_curves_differ_only_in_colour(self):
        colors = itertools.cycle(palette.PALETTE)
        protocols = {f"protocol-{number}": next(colors) for number in range(25)}
        palette.choose_colors(protocols)
        self.assertEqual(len({palette.get_marker(name) for name in protocols}), 25)
        self.assertEqual(len({palette.get_dashes(number) for number in range(25)}), 25)


if __name__ == "__main__":
    unittest.main()
