#!/bin/sh
# The study tool once it is installed; --help explains it.
bin=$(dirname "$(readlink -f "$0")")
# Debian's Python packages belong to Debian's Python, which need not come first on the path.
DISCOVERY_PROGRAM=${DISCOVERY_PROGRAM:-$bin/discovery-sim} \
    exec "${DISCOVERY_PYTHON:-/usr/bin/python3}" -B \
    "$bin/../share/resource-discovery/discovery_study" "$@"
