#!/usr/bin/env bash
# Installs what is missing, builds discovery-sim, runs it with the given flags, and draws a report.
# DISCOVERY_REPORT=no leaves out the report, and what it needs.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

out=results
report=${DISCOVERY_REPORT:-yes}
for flag; do
    case $flag in
    --out=* | -out=*) out=${flag#*=} ;;
    --help* | --describe | --describe=true | --Print*) report=no ;;
    esac
done

[[ $report != no ]] || study_packages=()
install_missing util-linux "${study_packages[@]}" # the first for flock
compile discovery-sim
[[ $report != no ]] || exec "$build/discovery-sim" "$@"
"$build/discovery-sim" "$@"
if page=$("$python" -B "$root/utils/discovery_study" report -- "$out"); then
    echo "The report is $page" >&2
else
    echo "The results are whole, but there is no report on them." >&2
fi
