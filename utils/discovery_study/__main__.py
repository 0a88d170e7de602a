import sys
from pathlib import Path

if __name__ == "__main__":
    # Run by its path, so that a printed job needs no environment.
    sys.path[0] = str(Path(__file__).resolve().parents[1])
    from discovery_study.requirements import explain_version

    if explain_version():
        print("error:", explain_version(), file=sys.stderr)
        sys.exit(2)
    from discovery_study.command_line import main

    sys.exit(main(sys.argv[1:]))
