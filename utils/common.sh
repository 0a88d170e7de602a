# shellcheck shell=bash
# What the scripts here share. All that it prints goes to standard error.
# For the sake of macOS, this file, run.sh, study and test.sh keep to bash 3.2 and BSD's tools.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${DISCOVERY_BUILD_DIR:-$root/build}
# Debian's Python packages belong to Debian's Python, which need not come first on the path.
python=${DISCOVERY_PYTHON:-/usr/bin/python3}
study_packages=(python3 python3-matplotlib python3-scipy python3-jinja2 python3-tqdm)
# Debian's ns-3 names the last five in its CMake targets without depending on them.
build_packages=(g++ cmake ninja-build ccache libns3-dev libboost-dev nlohmann-json3-dev zlib1g-dev
    ns3 libgsl-dev libsqlite3-dev libxml2-dev libpython3-dev)
# What compile() passes to CMake when the build folder is new.
first_options=(-DDISCOVERY_TESTS=OFF)

has() {
    command -v "$1" >/dev/null
}

count_cores() {
    nproc 2>/dev/null || getconf _NPROCESSORS_ONLN
}

# Prints those of the Debian packages that are not installed. Without APT there are none to ask for.
list_missing() {
    has apt-get || return 0
    local package
    for package; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            printf '%s ' "$package"
        fi
    done
}

# Installs the packages if this user may. Otherwise it says so, and goes on: what they hold may be
# there in another form, and the step that needs a thing can best say that it is not.
install_packages() {
    local missing as_root=env
    missing=$(list_missing "$@")
    [[ -n $missing ]] || return 0
    echo "Installing $missing" >&2
    if ((EUID != 0)); then
        if ! { has sudo && sudo true; }; then
            echo "note: that needs root or sudo, so going on without them;" \
                "doc/installing.rst has a way that needs neither" >&2
            return 0
        fi
        as_root=sudo
    fi
    # One unreachable package source need not stop the others from serving.
    "$as_root" apt-get update -qq >&2 || true
    # shellcheck disable=SC2086 # a word for each package
    "$as_root" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends $missing >&2
}

# Installs what a build needs, and the given packages.
install_missing() {
    install_packages "$@" "${build_packages[@]}"
}

# Sets $python to one that has all that the study tool needs, or else installs that for Debian's.
provide_python() {
    local candidate
    for candidate in "$python" "${DISCOVERY_PYTHON:-python3}"; do
        if "$candidate" -B "$root/utils/discovery_study/requirements.py" 2>/dev/null; then
            python=$candidate
            return
        fi
    done
    install_packages "${study_packages[@]}"
    has "$python" || python=${DISCOVERY_PYTHON:-python3}
}

# Builds discovery-sim with what is there, and turns to Debian's packages only if that fails.
provide_simulator() {
    if [[ -n $(list_missing "${build_packages[@]}") ]]; then
        if trial=yes compile discovery-sim; then
            return
        fi
        install_packages "${build_packages[@]}"
    fi
    compile discovery-sim
}

configure() {
    local log
    if ! log=$(cmake -S "$root" -B "$build" -G Ninja "$@" 2>&1); then
        # A first attempt that failed must not bind the next to the tools that it found.
        [[ -f $build/build.ninja ]] || rm -f "$build/CMakeCache.txt"
        [[ -n ${trial:-} ]] || echo "$log" >&2
        exit 1
    fi
}

# Builds the targets, and says nothing if they are up to date.
compile() {
    if ! { has cmake && has ninja; }; then
        [[ -n ${trial:-} ]] || echo "error: building needs CMake and Ninja; see doc/installing.rst" >&2
        return 1
    fi
    mkdir -p "$build"
    (
        # Runs that start together must not build over each other. Not every system can lock.
        flock 9 2>/dev/null || true
        [[ -f $build/build.ninja ]] || configure "${first_options[@]}"
        ninja -C "$build" -j "$(count_cores)" "$@" |
            { grep --line-buffered -v -E '^ninja: (Entering|no work)|Re-checking globbed' || true; } >&2
    ) 9>"$build/.lock"
}
