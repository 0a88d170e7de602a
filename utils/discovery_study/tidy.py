"""Writes a study's estimates as one CSV file, with a row for each."""

import csv
import io
import itertools
from collections.abc import Iterator
from typing import NamedTuple

from .measures import MEASURES
from .sample import Estimate, Sample
from .study import Scalar, Study, to_text
from .study_file import COLUMNS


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
    writer.writerow([*study.sweep, *COLUMNS])
    for sample, protocol, minus, measure, (interval, runs, status) in list_rows(study, samples):
        failure = sample.failures.get(protocol) or sample.failures.get(minus)
        cells: list[Scalar | None] = [*sample.point.values.values(), protocol, minus, measure]
        cells += [MEASURES[measure].unit, interval.mean if interval else None]
        cells += (interval.ends if interval else None) or (None, None)
        cells += [runs, status.value, failure.error if failure else ""]
        writer.writerow(map(to_cell, cells))
    return text.getvalue()
