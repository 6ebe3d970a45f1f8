# setup.sh: finds what is missing, installs it on Debian and Ubuntu, and builds. It is sourced by
# tools/run, tools/test and .ci/run, which set $root. All that it prints goes to standard error.

missing=

# need PACKAGE COMMAND...: the package is missing unless the command succeeds.
need() {
    package=$1
    shift
    "$@" >/dev/null 2>&1 </dev/null || missing="$missing $package"
}

has_header() {
    # shellcheck disable=SC2086
    echo "#include <$1>" | ${CC:-cc} $CFLAGS $CPPFLAGS -E -x c -
}

has_flint() {
    pkg-config flint || has_header flint/flint.h
}

has_nauty() {
    pkg-config nauty || pkg-config libnauty || has_header nauty/nauty.h || has_header nauty.h
}

gp_has_galdata() {
    [ "$(echo 'print(polgalois(x^8-2)[1])' | gp -qf)" = 16 ]
}

gap_has() {
    [ -d "/usr/share/gap/pkg/$1" ] ||
        [ "$(echo "Print(TestPackageAvailability(\"$1\") <> fail);" | gap -q -b)" = true ]
}

need_to_build() {
    need gcc command -v "${CC:-cc}"
    need libc6-dev has_header stdio.h
    need meson command -v meson
    need ninja-build command -v ninja
    need pkg-config command -v pkg-config
    need libgmp-dev pkg-config gmp
    need libmpfr-dev has_header mpfr.h
    need libflint-dev has_flint
    need libnauty-dev has_nauty
    need zlib1g-dev pkg-config zlib
}

need_for_quick_tests() {
    need_to_build
    need pari-gp command -v gp
    need pari-galdata gp_has_galdata
    need gap-core command -v gap
    need gap-transgrp gap_has TransGrp
    need graphviz command -v dot
}

need_to_test() {
    need_for_quick_tests
    need git command -v git
    need gap-primgrp gap_has PrimGrp
    need gap-smallgrp gap_has SmallGrp
    need gap-table-of-marks gap_has TomLib
    need parallel parallel --version
    need groff-base command -v groff
    if command -v apt-get >/dev/null; then
        for module in pip setuptools wheel sympy; do
            need "python3-$module" /usr/bin/python3 -I -c \
                "import importlib.util as u; assert u.find_spec('$module')"
        done
    fi
}

install_missing() {
    [ -n "$missing" ] || return 0
    if ! command -v apt-get >/dev/null; then
        echo "Please install these packages (by their Debian names):$missing" >&2
        exit 1
    fi
    as_root=
    if [ "$(id -u)" != 0 ]; then
        as_root=sudo
        if ! command -v sudo >/dev/null; then
            echo "Please install, as root: apt-get install$missing" >&2
            exit 1
        fi
    fi
    echo "Installing:$missing" >&2
    {
        $as_root apt-get update -qq || true
        # Before Debian 13 the package had another name.
        apt-cache show libnauty-dev 2>/dev/null | grep -q . ||
            missing=$(echo "$missing" | sed 's/libnauty-dev/libnauty2-dev/')
        # shellcheck disable=SC2086
        $as_root env DEBIAN_FRONTEND=noninteractive \
            apt-get install -y -qq --no-install-recommends $missing
    } >&2 </dev/null
    missing=
}

# build [TARGET...]: brings build/ up to date, and is silent if it is.
build() (
    mkdir -p "$root/build"
    # Several calls may start at once, as under GNU parallel.
    exec 9>"$root/build/.lock" >&2 </dev/null
    if command -v flock >/dev/null; then flock 9; fi
    [ -f "$root/build/build.ninja" ] || meson setup "$root/build" "$root" --buildtype release
    ninja -C "$root/build" -n "$@" | grep -q 'no work to do' || ninja -C "$root/build" "$@"
)
