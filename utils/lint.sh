#!/usr/bin/env bash
# Installs what is missing, and checks format, lint, types and the manual.
# With --by-file it also checks that each source compiles alone, as Waf takes it.
set -euo pipefail
# shellcheck source=utils/common.sh
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

install_missing libgtest-dev libgmock-dev git clang-format-14 clang-tools-14 jq \
    clang-tidy-14 flake8 mypy shellcheck python3-sphinx doxygen "${study_packages[@]}"
configure -DDISCOVERY_TESTS=ON
cd "$root"

# Runs a command on the project's files that match a pattern.
on_files() {
    git ls-files -z --cached --others --exclude-standard -- "$1" | xargs -0 -r "${@:2}"
}

echo "clang-format"
on_files '*.cc' clang-format-14 --dry-run --Werror
on_files '*.h' clang-format-14 --dry-run --Werror
echo "shellcheck"
on_files '*.sh' shellcheck --external-sources .ci/run utils/study
echo "flake8"
on_files '*.py' "$python" -m flake8 wscript examples/wscript
echo "mypy"
"$python" -m mypy --strict --cache-dir="$build/mypy" test/benchmarks utils/discovery_study
echo "sphinx"
"$python" -m sphinx -q -W doc "$build/manual"
echo "doxygen"
{ cat doc/Doxyfile && echo "OUTPUT_DIRECTORY = \"$build\""; } | doxygen - 2>"$build/doxygen.log"
# Operators speak for themselves, and ns-3 describes what its own methods do.
if grep -v -E ' override \(|Member operator|=default' "$build/doxygen.log"; then
    exit 1
fi
if [[ ${1:-} == --by-file ]]; then
    echo "clang-check"
    build=$build/by-file configure -DDISCOVERY_UNITY_BUILD=OFF
    for sources in 'model/*.cc' 'helper/*.cc'; do
        on_files "$sources" -n 8 -P "$(nproc)" clang-check-14 -p "$build/by-file"
    done
fi
echo "clang-tidy"
jq -r '.[].file' "$build/compile_commands.json" |
    xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy-14 --quiet --config-file=.clang-tidy -p "$build" 2>&1 |
    sed -u '/ warnings\? generated\.$/d'
