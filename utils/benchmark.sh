#!/usr/bin/env bash
# Installs what is missing, builds discovery-sim, and measures its speed and memory.
# Names of parts, such as "rate" or "million", run only those.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing python3 git
compile discovery-sim discovery-datagram-rate
exec python3 "$root/test/benchmarks/whole_runs.py" "$build/discovery-sim" "$@"
