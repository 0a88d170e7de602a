"""The simulator: its flags, and all that decides the result of a command line."""

import functools
import hashlib
import json
import os
import re
import shutil
import subprocess
from collections.abc import Callable, Sequence
from pathlib import Path

from .errors import StudyError

FILE_FLAGS = ("resources", "schema", "keywords", "topology", "overlay", "queryList", "hosts")
CHURN_MODELS = ("none", "exponential", "weibull", "pareto", "kad")
# ns-3 takes settings from these, besides the command line.
ENVIRONMENT = ("NS_ATTRIBUTE_DEFAULT", "NS_GLOBAL_VALUE")


def change_path(flag: str, value: str, change: Callable[[str], str]) -> str:
    """Returns a flag's value with `change` applied to the path in it, if it has one."""
    names_no_file = {"churn": value.lower() in CHURN_MODELS, "jobs": value.isdecimal()}
    if flag in FILE_FLAGS or not names_no_file.get(flag, True):
        return change(value)
    if flag == "trace":  # in long form, the path stands alone or after a bare "="
        attribute, named, path = value.partition("=")
        return f"{attribute}={change(path)}" if named else f"={change(value)}"
    return value


@functools.cache
def hash_content(path: Path, _version: tuple[int, ...]) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def hash_path(path: Path) -> str:
    """Returns a digest of a file, or of the names and files in a folder."""
    if path.is_dir():
        files = sorted(entry for entry in path.iterdir() if entry.is_file())
        return hash_json([(entry.name, hash_path(entry)) for entry in files])
    state = path.stat()
    return hash_content(path, (state.st_ino, state.st_size, state.st_mtime_ns, state.st_ctime_ns))


def hash_json(value: object) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def list_libraries(program: Path) -> list[Path]:
    """Returns the shared libraries that a program loads."""
    if shutil.which("ldd"):
        listing = subprocess.run(["ldd", program], capture_output=True, text=True).stdout
        pattern = r" => (.+) \(0x"
    else:  # the loader of macOS names them when asked
        asked = {**os.environ, "DYLD_PRINT_LIBRARIES": "1"}
        process = subprocess.run([program, "--help"], capture_output=True, text=True, env=asked)
        listing, pattern = process.stderr, r"^dyld[^/\n]*(/.+)$"
    return [Path(path) for path in re.findall(pattern, listing, re.MULTILINE)]


class Program:
    """discovery-sim, or a user's program that calls RunProgram()."""

    def __init__(self, path: Path) -> None:
        self.path = path.absolute()
        if not (self.path.is_file() and os.access(self.path, os.X_OK)):
            raise StudyError(f"--program: {path} is not a program")

    @functools.cached_property
    def help(self) -> dict[str, str]:
        """Each flag's line of help."""
        process = subprocess.run([self.path, "--help"], capture_output=True, text=True)
        text = process.stdout.partition("General Arguments:")[0]
        flags = dict(re.findall(r"^\s+--(\w+):\s+(.*)$", text, re.MULTILINE))
        if "protocol" not in flags:
            raise StudyError(f"{self.path} --help lists no --protocol. {process.stderr}".strip())
        return {**flags, "RngSeed": "", "SchedulerType": ""}

    def get_protocols(self) -> list[str]:
        return self.help["protocol"].rpartition("[")[2].rstrip("]").split(",")

    def is_flag(self, name: str) -> bool:
        return name in self.help or name.startswith("ns3::")

    def is_repeatable(self, name: str) -> bool:
        return self.help.get(name, "").endswith("repeatable")

    @functools.cached_property
    def binaries(self) -> list[Path]:
        """The program, and the libraries of ns-3 and of this module that it loads."""
        ours = [path for path in list_libraries(self.path) if re.search("ns3|discovery", path.name)]
        return [self.path, *(path for path in ours if not path.samefile(self.path))]

    def is_script(self) -> bool:
        with open(self.path, "rb") as file:
            return file.read(2) == b"#!"

    def identify_build(self) -> str:
        return hash_json([hash_path(path) for path in self.binaries])

    def identify(self, flags: Sequence[str]) -> str:
        """Returns a name for the result of the flags, with the build and inputs as they are now."""
        described = []
        for flag in flags:
            name, _, value = flag.removeprefix("--").partition("=")
            value = change_path(name, value, lambda path: f"{path} {hash_path(Path(path))}")
            described.append((name, value))
        described.sort(key=lambda flag: flag[0])  # a repeated flag keeps its order
        environment = [os.environ.get(name) for name in ENVIRONMENT]
        return hash_json([self.identify_build(), described, environment])[:32]
