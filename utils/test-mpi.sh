#!/usr/bin/env bash
# Builds the module inside Debian's ns-3 source tree, with Open MPI, and tests it there.
# The tree is kept in DISCOVERY_NS3_CACHE, so only the first run builds ns-3.
# With --benchmark it measures the speed-up and the memory a rank instead.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

cache=${DISCOVERY_NS3_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/resource-discovery}
tree=$cache/ns-3

# Asks the system's own package sources, with lists of its own so that their set-up stays as it is.
download_source() {
    local work=$cache/download list
    rm -rf "$work"
    mkdir -p "$work"/{sources,lists/partial}
    for list in /etc/apt/sources.list /etc/apt/sources.list.d/*.{list,sources}; do
        if [[ -f $list ]]; then
            sed -E 's/^deb /deb-src /; s/^Types:.*/Types: deb-src/' "$list" \
                >"$work/sources/${list##*/}"
        fi
    done
    local options=(-qq -o Dir::Etc::SourceList=/dev/null -o "Dir::Etc::SourceParts=$work/sources"
        -o "Dir::State::Lists=$work/lists" -o "Dir::Cache=$work" -o "APT::Sandbox::User=$(id -un)")
    apt-get "${options[@]}" update || true # not every source has source packages
    (cd "$work" && apt-get "${options[@]}" source ns3)
    mv "$work"/ns3-*/ns-3.* "$tree"
    rm -rf "$work"
}

install_missing dpkg-dev libopenmpi-dev openmpi-bin python3
[[ -d $tree ]] || download_source >&2
mkdir -p "$tree/contrib"
ln -sfn "$root" "$tree/contrib/resource-discovery"
cmake -S "$tree" -B "$tree/cmake-cache" -G Ninja -DCMAKE_BUILD_TYPE=release -DNS3_ASSERT=ON \
    -DNS3_MPI=ON -DNS3_EXAMPLES=ON -DNS3_TESTS=ON -DNS3_NATIVE_OPTIMIZATIONS=OFF \
    -DNS3_ENABLED_MODULES='resource-discovery;mpi;csma' \
    -DNS3_FILTER_MODULE_EXAMPLES_AND_TESTS=resource-discovery >"$cache/configure.log"
ninja -C "$tree/cmake-cache" -j "$(nproc)" discovery-sim discovery-own-dht >&2

# ns-3 puts its version and profile into the names of programs.
programs=$cache/programs
mkdir -p "$programs"
for name in discovery-sim discovery-own-dht; do
    ln -sfn "$(find "$tree/build/contrib" -type f -name "ns3*-$name*" -perm -u+x)" "$programs/$name"
done
if [[ ${1:-} == --benchmark ]]; then
    exec python3 "$root/test/benchmarks/whole_runs.py" "$programs/discovery-sim" mpi
fi
DISCOVERY_BUILD_DIR=$programs exec python3 -B "$root/test/program/mpi_cases.py" --verbose "$@"
