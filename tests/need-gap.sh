# shellcheck shell=sh
# need-gap.sh: sourced by the tests that run GAP. Skips the test if GAP or one of its group libraries
# is absent, and names a temporary file `scratch`.
if ! command -v gap >/dev/null || ! gap -q -b -A -c 'QuitGap(ForAll(["primgrp", "transgrp", "smallgrp"],
        name -> TestPackageAvailability(name) <> fail));' </dev/null; then
    echo "skipped: GAP with PrimGrp, TransGrp and SmallGrp is not installed"
    exit 77
fi
scratch=$(mktemp)
trap 'rm -f "$scratch"' EXIT
