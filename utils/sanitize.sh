#!/usr/bin/env bash
# Builds with assertions, ASan, UBSan and libFuzzer, and runs fault schedules and the fuzzers.
# Usage: sanitize.sh [SCHEDULES for each protocol, with options and without] [SECONDS for each fuzzer]
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"
schedules=${1:-4}
seconds=${2:-0}
build=$build/sanitized

install_missing libgtest-dev libgmock-dev python3 clang-14 libclang-rt-14-dev
configure -DDISCOVERY_TESTS=ON -DDISCOVERY_FUZZERS=ON -DDISCOVERY_DIAGNOSTICS=ON \
    -DCMAKE_CXX_COMPILER=clang++-14 \
    -DCMAKE_CXX_FLAGS_RELEASE="-O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS \
    -DDISCOVERY_NO_FREE_LISTS -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all"
compile discovery-faults discovery-{datagram,query,file}-fuzzer

printf '%s\n' --protocol={maan,squid,tree,forest,flood,central,adaptive,random-walk,bucketed,pht}\ --options={false,true} |
    xargs -P "$(nproc)" -L 1 "$build/test/discovery-faults" --count="$schedules"
"$build/test/discovery-faults" --protocol=central --jobs --count="$((5 * schedules))"

NS_LOG=DiscoveryChordRing "$build/test/discovery-faults" --protocol=maan --count=1 2>&1 |
    grep -c 'DiscoveryChordRing:' | sed 's/$/ lines were logged/'

# Without SECONDS the runs are few and seeded, and so the same each time.
limit=(-max_total_time="$seconds")
((seconds > 0)) || limit=(-runs=2000 -seed=1)
for name in datagram query file; do
    corpus=$build/corpus-$name
    mkdir -p "$corpus"
    options=("${limit[@]}" -max_len=1024 -timeout=30 -artifact_prefix="$build/")
    [[ $name != query ]] || options+=(-dict="$root/test/fuzz/query.dict")
    if ! DISCOVERY_FUZZ_SEEDS=$corpus "$build/test/discovery-$name-fuzzer" "${options[@]}" \
        "$corpus" 2>"$build/$name.log"; then
        tail -n 60 "$build/$name.log" >&2
        exit 1
    fi
    echo "$name: $(tail -n 1 "$build/$name.log")"
done
