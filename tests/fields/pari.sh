#!/bin/sh
# pari.sh PROGRAM FILE [PARTS [MOST]]: checks the commands for fields in PARI/GP. FILE has a polynomial
# a line, alone or as the fourth tab-separated cell. PARTS names some of the checks below, and groups
# of order up to MOST are listed.
set -eu
if ! command -v gp >/dev/null; then
    echo "skipped: PARI/GP is not installed"
    exit 77
fi
rows=$(grep -v '^#' "$2" | cut -f 4 | paste -s -d , -)
gp -qf -s 16M -D parisizemax=4G -D debugmem=0 -D nbthreads=1 -D recover=0 <<END
program = "$1"; rows = [$rows]; most = ${4:-200};
parts = "${3:-maps roots splitting triangular fixed siblings}";
read("$(dirname "$0")/pari.gp");
END
