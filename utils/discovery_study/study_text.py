"""Finds a study file, and merges it with the one that it extends."""

import tomllib
from pathlib import Path
from typing import Any

from .errors import StudyError, unknown
from .files import read_text
from .study import InheritedText
from .tables import Table

FORMAT = 1
MAX_DEPTH = 8


def find_study(path: Path) -> Path:
    """A name without a folder or a suffix may be that of a study that comes with the module."""
    if path.is_file() or path.suffix or len(path.parts) != 1 or path.is_fifo():
        return path
    # The first is the checkout's, and the second an installation's.
    folders = [Path(__file__).resolve().parents[up] / "studies" for up in (2, 1)]
    shipped = {file.stem: file for folder in folders for file in sorted(folder.glob("*.toml"))}
    if path.name not in shipped:
        raise unknown("study", path.name, shipped)
    return shipped[path.name]


def inherit(value: Any, folder: Path) -> Any:
    if isinstance(value, dict):
        return {key: inherit(item, folder) for key, item in value.items()}
    if isinstance(value, list):
        return [inherit(item, folder) for item in value]
    if isinstance(value, str) and not isinstance(value, InheritedText):
        value = InheritedText(value)
        value.folder = folder
    return value


def merge(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Tables are merged key by key. Anything else, a list too, replaces what the base has."""
    merged = base | own
    for key in base.keys() & own.keys():
        if isinstance(base[key], dict) and isinstance(own[key], dict):
            merged[key] = merge(base[key], own[key])
    return merged


def drop_idle_grids(base: dict[str, Any], own: dict[str, Any]) -> None:
    """A study that names fewer protocols than its base need not answer for the others' grids."""
    lists = Table("", base | own)
    kept = [*lists.get_names("protocols"), *lists.get_names("references")]
    for table in (base, base.get("quick")):
        if isinstance(table, dict) and isinstance(table.get("tune"), dict):
            for name in list(table["tune"]):
                left_out = name in lists.get_names("without") or "all" not in kept
                if left_out and name not in (*kept, "all"):
                    del table["tune"][name]


def load_content(path: Path, depth: int = 0) -> dict[str, Any]:
    try:
        content = tomllib.loads(read_text(path))
    except tomllib.TOMLDecodeError as error:
        raise StudyError(str(error)) from None
    if content.get("format", FORMAT) != FORMAT:
        raise StudyError(f"this release reads studies of format {FORMAT}")
    if "extends" not in content:
        return content
    name = Table("", {"extends": content.pop("extends")}).get_text("extends")
    try:
        if depth == MAX_DEPTH:
            raise StudyError("the studies extend each other in a circle")
        base = path.parent / name if Path(name).suffix else find_study(Path(name))
        inherited = inherit(load_content(base, depth + 1), base.parent)
        drop_idle_grids(inherited, content)
        return merge(inherited, content)
    except (StudyError, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        raise StudyError(str(cause) if depth else f"extends {name}: {cause}") from None
