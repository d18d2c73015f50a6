#!/usr/bin/env bash
# round-trip.sh WHILEJVM [MODULE|JAR]...
# Takes modules of the JDK, or jars, through `dis` and `asm`. ASM must find the classes unchanged,
# and the JVM must accept each one that it accepted before, without loading more classes for it.
set -euo pipefail
whilejvm=$1
shift
# Between them these have records, sealed classes, lambdas, nests and annotations. Guava has
# many merges, at which a careless frame would load more.
[ $# -gt 0 ] || set -- java.compiler java.logging jdk.jartool jdk.net /usr/share/java/guava.jar
jdk=${JAVA_HOME:-$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

pairs=()
for input; do
    name=$(basename "$input")
    if [ ! -f "$input" ]; then
        "$jdk/bin/jimage" extract --dir "$scratch/before" --include "regex:/$name/.*" "$jdk/lib/modules"
        input=$scratch/before/$name
    fi
    "$whilejvm" dis -d "$scratch/text/$name" "$input"
    "$whilejvm" asm --strict -d "$scratch/after/$name" "$scratch/text/$name"
    pairs+=("$input" "$scratch/after/$name")
done
"$jdk/bin/java" -cp /usr/share/java/asm-all.jar "$(dirname "$0")/CompareClasses.java" "${pairs[@]}"
