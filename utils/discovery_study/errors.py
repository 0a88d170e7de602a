"""What the user can mend."""

import difflib
from collections.abc import Iterable


class StudyError(Exception):
    """Bad input. The message names the place and the cause."""


def unknown(kind: str, name: str, known: Iterable[str]) -> StudyError:
    """Returns the error for a misspelt name, with the likely one."""
    names = {word.lower(): word for word in known}
    close = difflib.get_close_matches(name.lower(), names, n=1)
    if close:
        return StudyError(f"unknown {kind} {name!r}; did you mean {names[close[0]]}?")
    hint = f"; there are {', '.join(names.values())}" if 0 < len(names) <= 16 else ""
    return StudyError(f"unknown {kind} {name!r}{hint}")
