"""Reads text as editors save it, and writes files that are never seen half done."""

import codecs
import contextlib
import os
import threading
from collections.abc import Iterable, Mapping
from pathlib import Path

from .errors import StudyError
from .signals import INTERRUPTS

MAX_TEXT_BYTES = 1 << 20


def read_text(path: Path) -> str:
    with open(path, "rb") as file:
        data = file.read(MAX_TEXT_BYTES + 1)
    if len(data) > MAX_TEXT_BYTES:
        raise StudyError("the file is over 1 MiB, so it can hardly be a study")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif 0 in data[:2]:
        encodings = ["utf-16-be" if data[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
        except UnicodeDecodeError:
            pass
    raise StudyError("the file is not text in UTF-8, UTF-16 or Windows-1252")


def write_whole(files: Mapping[Path, str | bytes], obsolete: Iterable[Path] = ()) -> None:
    """
    Writes files that belong together, and removes those that they make obsolete. Nothing that was
    there changes until all are written, and a signal waits for the end.
    """
    # A cluster's nodes may share the folder.
    writer = f"{os.uname().nodename}.{threading.get_native_id()}"
    drafts: dict[Path, Path] = {}
    with INTERRUPTS.hold():
        try:
            for path, content in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                drafts[path] = path.with_name(f".{path.name}.{writer}.part")
                data = content.encode(errors="replace") if isinstance(content, str) else content
                drafts[path].write_bytes(data)
            for path in obsolete:
                path.unlink(missing_ok=True)
            for path, draft in drafts.items():
                draft.replace(path)
        except OSError as error:  # which names the draft, or for a full disk no file at all
            raise StudyError(f"{path}: {error.strerror}") from None
        finally:
            for draft in drafts.values():
                with contextlib.suppress(OSError):
                    draft.unlink()
