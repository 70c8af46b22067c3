#!/usr/bin/env bash
# Rewrites the reports in this folder. Usage: reports/regenerate.sh [BINARY]
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
if [ $# -gt 0 ]; then
    safecase=("$1")
else
    safecase=(cargo run --quiet --release --manifest-path "$root/Cargo.toml" --)
fi

# A report cannot name the commit that it is part of, so these are made from a copy outside git.
copy=$(mktemp -d)
trap 'rm -rf "$copy"' EXIT
cp -R "$root/cases/." "$copy"
# A report of a dated case names its day. This is 2026-10-05.
export SOURCE_DATE_EPOCH=1791158400

while read -r name stage file; do
    "${safecase[@]}" report "$copy/$name" --stage "$stage" --out "$root/reports/$file"
done <"$root/reports/list.txt"
