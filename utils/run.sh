#!/usr/bin/env bash
# Installs what is missing, builds discovery-sim, runs it with the given flags, and draws a report.
# DISCOVERY_REPORT=no leaves out the report, and what it needs.
# DISCOVERY_PROGRAM names a program to run in its place, so that nothing is built.
# With NS_LOG set it builds and runs a second copy, which has logging and assertions compiled in.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

out=results
report=${DISCOVERY_REPORT:-yes}
simulates=yes
for flag; do
    case $flag in
    --out=* | -out=*) out=${flag#*=} ;;
    -h | --help* | --describe | --describe=[1tT]* | --describe= | --Print*) report=no simulates=no ;;
    esac
done

if [[ -n ${NS_LOG:-} ]]; then
    build=$build/diagnostics
    first_options+=(-DDISCOVERY_DIAGNOSTICS=ON -DCMAKE_CXX_FLAGS_RELEASE=-O1)
fi

[[ $report == no ]] || provide_python
[[ -n ${DISCOVERY_PROGRAM:-} ]] || provide_simulator
program=${DISCOVERY_PROGRAM:-$build/discovery-sim}
[[ $program == */* ]] || program=./$program # a file, as for the study tool
[[ $simulates != no ]] || exec "$program" "$@"
"$program" "$@"

# An earlier report must not pass for one on these results.
rm -f -- "$out/report.html"
if [[ -f $out/figures/.figures ]]; then
    grep -v / -- "$out/figures/.figures" | while IFS= read -r figure; do
        rm -f -- "$out/figures/$figure"
    done || true
fi
[[ $report != no ]] || exit 0
if page=$("$python" -B "$root/utils/discovery_study" report -- "$out"); then
    echo "The report is $page" >&2
else
    echo "The results are whole, but there is no report on them." >&2
fi
