"""
What the tool needs of Python. Run by its path, this fails if anything is missing. It must itself
work on a Python that is too old for the rest.
"""

import importlib.util
import sys

VERSION = (3, 11)
PACKAGES = ("matplotlib", "numpy", "scipy", "jinja2", "tqdm")
ADVICE = "DISCOVERY_PYTHON names another Python; doc/installing.rst says how to get one"


def explain_version() -> str:
    """Returns what is wrong with the version of this Python, or nothing."""
    if sys.version_info[:2] >= VERSION:
        return ""
    needed, found = (f"{version[0]}.{version[1]}" for version in (VERSION, sys.version_info))
    return f"the study tool needs Python {needed}, but {sys.executable} is {found}. {ADVICE}"


def explain_packages() -> str:
    """Returns which packages this Python lacks, or nothing."""
    missing = ", ".join(name for name in PACKAGES if not importlib.util.find_spec(name))
    return missing and f"the study tool needs {missing}, which {sys.executable} lacks. {ADVICE}"


if __name__ == "__main__":
    sys.exit(explain_version() or explain_packages() or None)
