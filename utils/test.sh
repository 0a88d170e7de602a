#!/usr/bin/env bash
# Installs what is missing, builds everything with warnings as errors, and runs the tests.
# Flags go to ctest: "-R Transport" runs the tests whose names hold that.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing libgtest-dev libgmock-dev chromium chromium-sandbox tshark "${study_packages[@]}"
provide_python
configure -DDISCOVERY_TESTS=ON -DDISCOVERY_WARNINGS_AS_ERRORS=ON -DPython3_EXECUTABLE="$python"
compile all
if [[ -n ${DISCOVERY_DATA_DIR:-} ]]; then
    DISCOVERY_DATA_DIR=$(cd -- "$DISCOVERY_DATA_DIR" && pwd -P)
fi
exec ctest --test-dir "$build" -j "$(count_cores)" --output-on-failure --no-tests=error "$@"
