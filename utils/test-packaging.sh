#!/usr/bin/env bash
# Makes the Debian package, and builds a small project with it and with FetchContent.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing git dpkg-dev file python3
compile discovery-sim
DISCOVERY_BUILD_DIR=$build exec "$python" -B "$root/test/program/packaging_cases.py" --verbose "$@"
