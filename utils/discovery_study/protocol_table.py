"""Reads what a study file says about protocols: their list, variants and grids."""

import itertools
import math
import re

from .errors import StudyError
from .program import FILE_FLAGS, Program
from .settings_table import read_settings, read_sweep
from .study import Level, Study, Variant, to_text
from .tables import Table, check_choice, check_scalar

MAX_CANDIDATES = 1000
Grid = dict[str, list[Level]]


def split_rows(text: str, known: list[str]) -> list[str]:
    """Parts a list as --protocol has it, in which the value of an option may have commas too."""
    rows: list[str] = []
    for piece in text.split(","):
        if rows and "=" in rows[-1] and piece.partition(":")[0].strip() not in (*known, "all"):
            rows[-1] += f",{piece}"
        else:
            rows.append(piece.strip())
    return rows


def check_protocol(text: str, known: list[str]) -> str:
    """The program itself checks the options of a row such as tree:index=joint."""
    name, *options = text.split(":")
    check_choice("protocol", name, known)
    if len(split_rows(text, known)) > 1:
        raise StudyError(f"protocol {text}: expected one protocol, and not a list")
    for option in options:
        if option.partition("=")[0] in FILE_FLAGS:  # whose changes a stored run would not notice
            raise StudyError(f"protocol {text}: a file of its own belongs in a variant")
    return text


def read_protocols(table: Table, program: Program, asked: str) -> tuple[list[str], list[str]]:
    """Returns all protocols, and those that are only references. `asked` replaces the list."""
    known = program.get_protocols() + list(table.get_table("variants").content)
    protocols = split_rows(asked, known) if asked else table.get_names("protocols")
    if not protocols:
        raise StudyError('it needs protocols, such as protocols = ["tree", "maan"]')
    references = table.get_names("references")
    without = [check_choice("protocol", name, known) for name in table.get_names("without")]
    everyone = [name for name in known if name not in without]
    listed = [row for name in protocols for row in (everyone if name == "all" else [name])]
    for name in listed + references:
        check_protocol(name, program.get_protocols() if ":" in name else known)
    return list(dict.fromkeys(listed + references)), references


def read_variants(table: Table, study: Study, program: Program) -> None:
    for name in table.content:
        try:
            if name == "all" or not re.fullmatch(r"[a-z][\w-]*", name):
                raise StudyError("it needs a name of its own, in letters, digits and hyphens")
            content = dict(table.get_table(name).content)
            protocol = to_text(check_scalar("protocol", content.pop("protocol", "")))
            check_protocol(protocol, program.get_protocols())
            settings = read_settings(Table(name, content))
            if swept := settings.keys() & study.sweep.keys():
                raise StudyError(f"{min(swept)} is swept, so the variant cannot fix it")
            study.variants[name] = Variant(protocol, settings)
        except StudyError as error:
            raise StudyError(f"variant {name}: {error}") from None


def list_candidates(base: Variant, grid: Grid, study: Study) -> list[Variant]:
    if math.prod(map(len, grid.values())) > MAX_CANDIDATES:
        raise StudyError(f"the grid has over {MAX_CANDIDATES:,} combinations")
    swept = set(study.sweep).union(*(x.settings for xs in study.sweep.values() for x in xs))
    fixed = {option.partition("=")[0] for option in base.protocol.split(":")[1:]}
    candidates = []
    for levels in itertools.product(*grid.values()):
        names = [name for level in levels for name in level.settings]
        for name in names:
            if name in swept or name in fixed or names.count(name) > 1:
                cause = "swept" if name in swept else "fixed by the row" if name in fixed else ""
                raise StudyError(f"{name} is {cause or 'set twice'}, so it cannot be tuned")
        settings = {name: value for level in levels for name, value in level.settings.items()}
        options = ", ".join(
            f"{name}={to_text(level.value)}" if name in level.settings else to_text(level.value)
            for name, level in zip(grid, levels)
        )
        candidates.append(Variant(base.protocol, base.settings | settings, options))
    return candidates


def read_grids(table: Table, study: Study, listed: list[str]) -> None:
    """`listed` has the protocols of the file, of which the command line may have left some out."""
    grids: dict[str, Grid] = {}
    try:
        for name in table.content:
            check_choice("protocol", name, dict.fromkeys(["all", *listed, *study.protocols]))
            grids[name] = read_sweep(table.get_table(name))
        for name in study.protocols:
            base = study.variants.get(name, Variant(name, {}))
            # What a row fixes for itself, the grid of all leaves alone.
            own = {option.partition("=")[0] for option in base.protocol.split(":")[1:]}
            own |= base.settings.keys()
            common = {key: xs for key, xs in grids.get("all", {}).items() if key not in own}
            if grid := common | grids.get(name, {}):
                rows = {f"{name} [{x.options}]": x for x in list_candidates(base, grid, study)}
                study.variants |= rows
                study.candidates[name] = list(rows)
    except StudyError as error:
        raise StudyError(f"tune.{name}: {error}") from None
