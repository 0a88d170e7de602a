# shellcheck shell=bash
# What the scripts here share. All that it prints goes to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${DISCOVERY_BUILD_DIR:-$root/build}
# Debian's Python packages belong to Debian's Python, which need not come first on the path.
# shellcheck disable=SC2034 # for the scripts that source this
python=${DISCOVERY_PYTHON:-/usr/bin/python3}
# shellcheck disable=SC2034
study_packages=(python3 python3-matplotlib python3-scipy python3-jinja2 python3-tqdm)
# What compile() passes to CMake when the build folder is new.
first_options=()

# Installs what a build needs, and the given packages.
install_missing() {
    # Debian's ns-3 names the last five in its CMake targets without depending on them.
    set -- "$@" g++ cmake ninja-build ccache libns3-dev libboost-dev nlohmann-json3-dev zlib1g-dev \
        ns3 libgsl-dev libsqlite3-dev libxml2-dev libpython3-dev
    if ! command -v apt-get >/dev/null; then
        echo "No apt-get here; going on in the hope that these are installed: $*" >&2
        return
    fi
    local package missing=() as_root=()
    for package; do
        if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed* ]]; then
            missing+=("$package")
        fi
    done
    ((${#missing[@]} > 0)) || return 0
    echo "Installing ${missing[*]}" >&2
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            echo "error: that needs root or sudo: apt-get install ${missing[*]}" >&2
            exit 1
        fi
        as_root=(sudo)
    fi
    # One unreachable package source need not stop the others from serving.
    "${as_root[@]}" apt-get update -qq >&2 || true
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

configure() {
    local log
    if ! log=$(cmake -S "$root" -B "$build" -G Ninja "$@" 2>&1); then
        echo "$log" >&2
        exit 1
    fi
}

# Builds the targets, and says nothing if they are up to date.
compile() {
    mkdir -p "$build"
    (
        flock 9 # runs that start together must not build over each other
        [[ -f $build/build.ninja ]] || configure -DDISCOVERY_TESTS=OFF "${first_options[@]}"
        ninja -C "$build" -j "$(nproc)" "$@" |
            sed -u -E '/^ninja: (Entering|no work)|Re-checking globbed/d' >&2
    ) 9>"$build/.lock"
}
