"""Reads text as editors save it, and writes files that are never seen half done."""

import codecs
import os
import threading
from pathlib import Path

from .errors import StudyError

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


def write_whole(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    host = os.uname().nodename  # a cluster's nodes may share the folder
    draft = path.with_name(f".{path.name}.{host}.{threading.get_native_id()}.part")
    try:
        draft.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
