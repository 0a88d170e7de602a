"""Writes a report: one HTML file that needs no other, and its figures beside it."""

import base64
import io
import logging
import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import jinja2
import matplotlib

from .figures.sheet import Sheet
from .files import write_whole

# Without dates, equal results give equal files.
FORMATS: dict[str, dict[str, None]] = {
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
    "png": {},
}
DOTS_PER_INCH = 150


class TextTable(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    folded: bool = False


@dataclass
class Section:
    name: str  # of its anchor, and of its figure's files
    title: str
    text: str = ""
    figure: Sheet | None = None
    tables: list[TextTable] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)  # to lie among the figures, by suffix


def render(figure: Sheet, kind: str) -> bytes:
    data = io.BytesIO()
    logging.getLogger("fontTools").setLevel(logging.ERROR)  # it remarks on the dates in fonts
    with warnings.catch_warnings(), matplotlib.rc_context(figure.settings):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        dots = DOTS_PER_INCH * (2 if figure.style.width else 1)  # one for print is small
        figure.savefig(data, format=kind, dpi=dots, metadata=FORMATS[kind])
    figure.set_layout_engine("none")  # it is laid out, and that takes most of the time
    return data.getvalue()


def list_earlier_figures(index: Path) -> list[Path]:
    """Returns the files that the last report wrote beside its index, and none of the user's."""
    names = index.read_text(errors="replace").split() if index.exists() else []
    return [path for path in index.parent.glob("*") if path.name in names]


def write_page(
    folder: Path,
    title: str,
    about: str,
    cautions: list[str],
    sections: list[Section],
    beside: Mapping[str, str | None],
) -> Path:
    """`beside` has further files of the report by name, and None for one that it lacks."""
    drawn = {section.name: section.figure for section in sections if section.figure}
    files = {f"{name}.{kind}": render(drawn[name], kind) for name in drawn for kind in FORMATS}
    files |= {
        f"{section.name}.{suffix}": text.encode(errors="replace")
        for section in sections
        for suffix, text in section.files.items()
    }
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    page = environment.get_template("page.html").render(
        title=title,
        about=about,
        cautions=cautions,
        sections=sections,
        images={name: base64.b64encode(files[f"{name}.svg"]).decode() for name in drawn},
    )
    index = folder / "figures" / ".figures"
    report: dict[Path, str | bytes] = {index: "\n".join(files)}
    report |= {index.with_name(name): content for name, content in files.items()}
    report |= {folder / name: text for name, text in beside.items() if text is not None}
    report[folder / "report.html"] = page
    earlier = [*list_earlier_figures(index), *(folder / name for name in beside)]
    write_whole(report, [path for path in earlier if path not in report])
    return folder / "report.html"
