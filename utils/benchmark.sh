#!/usr/bin/env bash
# Installs what is missing, builds discovery-sim, and measures its speed and memory.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing python3
compile discovery-sim
exec python3 "$root/test/benchmarks/ip_underlay.py" "$build/discovery-sim"
