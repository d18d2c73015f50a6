#!/usr/bin/env bash
# verify.sh WHILEJVM
# `check` must find no error in large bodies of code that the JVM runs: two modules of the JDK, and
# the work of two other compilers.
set -euo pipefail
whilejvm=$1
jdk=${JAVA_HOME:-$(java -XshowSettings:properties -version 2>&1 | sed -n 's/^ *java.home = //p')}
jars=/usr/share/java
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

check() {
    local TIMEFORMAT='%R s'
    if ! time "$whilejvm" check "$@" 2>"$scratch/messages"; then
        grep -A3 '^error' "$scratch/messages"
        exit 1
    fi
    echo "$(basename "$1"): no error, $(grep -c '^warning' "$scratch/messages") warnings"
}

"$jdk/bin/jimage" extract --dir "$scratch" --include 'regex:/(java.base|jdk.compiler)/.*' "$jdk/lib/modules"
check "$scratch/java.base"
check "$scratch/jdk.compiler"
check "$jars/guava.jar" --classpath "$jars/*"
check "$jars/clojure.jar" --classpath "$jars/*"
