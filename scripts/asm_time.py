#!/usr/bin/env python3
"""Time `whilejvm asm` beside Jasmin on one file of 20,000 instructions.

Both classes are run, and must print the right number. Use an idle machine.
"""

from __future__ import annotations

import sys
from functools import partial

import support
from support import Command, Compiler

INSTRUCTIONS = 20_000

HEAD = """.class public Big
.super java/lang/Object
.method public static main([Ljava/lang/String;)V
.limit stack 2
.limit locals 2
    iconst_1
    istore_1
"""

# x := x * 31 + n; if x < 0 then x := ~x
STEP = """    iload_1
    bipush 31
    imul
    sipush {n}
    iadd
    dup
    ifge Positive_{n}
    iconst_m1
    ixor
Positive_{n}:
    istore_1
"""

TAIL = """    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_1
    invokevirtual java/io/PrintStream/println(I)V
    return
.end method
"""


def listing() -> tuple[str, int]:
    """The file, and what its class prints."""
    steps = range(INSTRUCTIONS // STEP.count("    "))
    x = 1
    for n in steps:
        x = (x * 31 + n) % 2**32
        x = min(x, 2**32 - 1 - x)
    return HEAD + "".join(STEP.format(n=n) for n in steps) + TAIL, x


def main() -> None:
    args = support.parser(__doc__, runs=9).parse_args()
    text, expected = listing()
    tools: dict[str, Command] = {"whilejvm": [Compiler(args.bin).path, "asm"], "Jasmin": ["jasmin"]}
    with support.scratch() as folder:
        source = folder / "Big.j"
        source.write_text(text)
        laps = {
            name: partial(support.timed, [*tool, "-d", folder / name, source])
            for name, tool in tools.items()
        }
        times = support.medians(laps, args.runs)
        for name in tools:
            if int(support.run(support.java(folder / name, "Big"))) != expected:
                sys.exit(f"the class from {name} prints the wrong number")
    rows = [
        [name, f"{1000 * seconds:.1f}", f"{seconds / times['whilejvm']:.1f}"]
        for name, seconds in times.items()
    ]
    support.print_table(["assembler", "ms", "times ours"], rows)


if __name__ == "__main__":
    main()
