"""Writes a study's estimates as CSV files, with a row for each."""

import csv
import io
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from .measures import MEASURES
from .sample import Estimate, Sample
from .settings_table import COLUMNS
from .study import Scalar, Study, to_text

TUNING_COLUMNS = "protocol options chosenFor measure tuningMean mean low high".split()


class Row(NamedTuple):
    sample: Sample
    protocol: str
    minus: str  # the other protocol of a paired difference
    measure: str
    estimate: Estimate


def list_rows(study: Study, samples: list[Sample]) -> Iterator[Row]:
    for sample in samples:
        for protocol, measure in itertools.product(study.protocols, study.reported):
            yield Row(sample, protocol, "", measure, sample.estimate(protocol, measure))
        for pair, measure in itertools.product(
            itertools.combinations(study.protocols, 2), study.reported
        ):
            yield Row(sample, pair[0], pair[1], measure, sample.compare(pair[0], pair[1], measure))


def to_cell(value: Scalar | None) -> str:
    """An apostrophe keeps a spreadsheet from taking a text for a formula."""
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"
    return "" if value is None else to_text(value)


def make_csv(study: Study, samples: list[Sample]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*study.sweep, *COLUMNS, *(["options"] if study.candidates else [])])
    for sample, protocol, minus, measure, (interval, runs, status) in list_rows(study, samples):
        first, second = (sample.get_row(name, measure) for name in (protocol, minus))
        failure = sample.failures.get(first) or sample.failures.get(second)
        cells: list[Scalar | None] = [*sample.point.values.values(), protocol, minus, measure]
        cells += [MEASURES[measure].unit, interval.mean if interval else None]
        cells += (interval.ends if interval else None) or (None, None)
        cells += [runs, status.value, failure.error if failure else ""]
        cells += [study.get_options(first)] if study.candidates else []
        writer.writerow(map(to_cell, cells))
    return text.getvalue()


def list_candidates(study: Study, sample: Sample) -> Iterator[list[Scalar | None]]:
    for protocol, choice in sample.choices.items():
        for row, measure in itertools.product(study.candidates[protocol], study.reported):
            goals = [name for name, best in choice.best.items() if best == row]
            other = "frontier" if row in sample.runs else "struck" if row in sample.struck else ""
            chosen = " ".join(goals) or other
            interval = sample.estimate(row, measure).interval if row in sample.runs else None
            cells: list[Scalar | None] = [protocol, study.get_options(row), chosen, measure]
            cells += [sample.trials.get_mean(row, measure), interval.mean if interval else None]
            yield [*cells, *((interval.ends if interval else None) or (None, None))]


def make_tuning_csv(study: Study, samples: list[Sample]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow([*study.sweep, *TUNING_COLUMNS])
    for sample in samples:
        for cells in list_candidates(study, sample):
            writer.writerow(map(to_cell, [*sample.point.values.values(), *cells]))
    return text.getvalue()
