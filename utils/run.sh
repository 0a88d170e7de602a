#!/usr/bin/env bash
# Installs what is missing, builds discovery-sim, and runs it with the given flags.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing util-linux # for flock
compile discovery-sim
exec "$build/discovery-sim" "$@"
