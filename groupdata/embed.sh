#!/bin/sh
# embed.sh OUTPUT NAME FILE...: writes a C file that defines gal_data_NAME, an array of gal_blob
# with the bytes of each FILE and a last, null entry. The assembler includes the files as read-only
# data, which the system pages in when they are first read.
set -eu
output=$1
name=$2
shift 2

{
    cat <<'END'
#include "groups/subgroups/subgroups.h"
#ifdef __APPLE__
#define BEGIN ".const_data\n"
#define END ".text\n"
#else
#define BEGIN ".pushsection .rodata\n"
#define END ".popsection\n"
#endif
#define EMBED(symbol, path)                                                                    \
    __asm__(BEGIN ".balign 8\n" #symbol ":\n.incbin \"" path "\"\n" #symbol "_end:\n.byte 0\n" END); \
    extern const unsigned char symbol[] __asm__(#symbol) __attribute__((visibility("hidden")));  \
    extern const unsigned char symbol##_end[] __asm__(#symbol "_end")                          \
        __attribute__((visibility("hidden")))
END
    entries=
    count=0
    for file; do
        count=$((count + 1))
        echo "EMBED(gal_${name}_$count, \"$file\");"
        entries="$entries{gal_${name}_$count, gal_${name}_${count}_end}, "
    done
    echo "const gal_blob gal_data_${name}[] = {$entries{NULL, NULL}};"
} >"$output"
