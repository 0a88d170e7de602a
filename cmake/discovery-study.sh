#!/bin/sh
# The study tool once it is installed; --help explains it.
bin=$(dirname "$(readlink -f "$0")")
tool=$bin/../share/resource-discovery/discovery_study
# Debian's Python packages belong to Debian's Python, which need not come first on the path.
python=${DISCOVERY_PYTHON:-/usr/bin/python3}
"$python" -B "$tool/requirements.py" 2>/dev/null || python=${DISCOVERY_PYTHON:-python3}
DISCOVERY_PROGRAM=${DISCOVERY_PROGRAM:-$bin/discovery-sim} exec "$python" -B "$tool" "$@"
