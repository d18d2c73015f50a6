#!/usr/bin/env bash
# Checks our classes with two tools that share no code with us. ASM recomputes their maxima and
# frames, and Jasmin assembles their listings, which must then print the same.
set -euo pipefail
cd "$(dirname "$0")/.."
whilejvm=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

for fixture in fixtures/*.while fixtures/*.bf; do
    stem=${fixture%.*}
    flags=()
    [ ! -e "$stem.cells" ] || flags=(--cells "$(cat "$stem.cells")")
    input=/dev/null
    [ ! -e "$stem.in" ] || input=$stem.in
    for level in 0 2 s; do
        folder=$scratch/$(basename "$stem")-$level
        compile=("$whilejvm" "$fixture" "${flags[@]}" "-O$level" --class Main)
        "${compile[@]}" -d "$folder"
        "${compile[@]}" -g -d "$folder-g"
        # Unoptimised Brainfuck is slow, and has jumps that are too far for Jasmin.
        [[ $level != 0 || $fixture == *.while ]] || continue
        "${compile[@]}" --emit asm -o "$folder/Main.j"
        jasmin -d "$folder/jasmin" "$folder/Main.j" >/dev/null
        java -cp "$folder/jasmin" Main <"$input" | cmp - "$stem.out"
    done
done
echo "Jasmin: every listing prints what it should"

"$whilejvm" asm -d "$scratch/assembled" classfile/tests/assembler/programs/{Arithmetic,Arrays,Jumps,Locals}.j
java -cp /usr/share/java/asm-all.jar .ci/CheckWithAsm.java "$scratch"/*/*.class
