#!/usr/bin/env python3
"""Show how compile time and peak memory grow when a program grows tenfold, in each of seven ways.

Exits with status 1 if either grows more than twelvefold. Use an idle machine.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import support
from support import Command, Compiler

MOST_GROWTH = 12


def statements(count: int) -> str:
    return "".join(f"x := (x * {n % 97 + 2} + {n // 97}) % 10007;\n" for n in range(count))


def variables(count: int) -> str:
    sets = "".join(f"v{n} := x * {n % 1000} % 10007;\n" for n in range(count))
    return sets + "".join(f"if v{n} > x then x += v{n};\n" for n in range(count))


def loops(count: int) -> str:
    return "".join(
        f"for i := 1 upto x % {n % 89 + 2} do x := x * i % 10007 + {n // 89};\n"
        for n in range(count)
    )


def functions(count: int) -> str:
    calls = "".join(
        f"def f{n}(k) {{ if k < {n} then return k; return 1 + f{n + 1}(k / 2) }}\n"
        for n in range(count)
    )
    return f"{calls}def f{count}(k) {{ return k }}\nx := f0(x);\n"


def nesting(depth: int) -> str:
    openers = ["while x % 7 > 2 do { x /= 2;\n", "if x != 5 then { x := x * 3 + 1;\n"]
    return "".join(openers[n % 2] for n in range(depth)) + "};\n" * depth


def counters(depth: int) -> str:
    return "".join(f"for i{n} := 1 upto x % 2 do\n" for n in range(depth)) + "x += 2;\n"


def far_jumps(count: int) -> str:
    exits = "".join(
        f"x := x * 3 + 1; if x == {n % 8000} then {'break' if n % 2 else 'continue'};\n"
        for n in range(count)
    )
    return f"while x > 0 do {{\n{exits}}};\n"


# Each shape, and its smaller size. At -O0 a program costs about half as much again once it no
# longer fits one method, so the flat shapes start beyond that.
SHAPES: dict[str, tuple[Callable[[int], str], int]] = {
    "statements": (statements, 20_000),
    "variables": (variables, 8_000),
    "loops": (loops, 2_000),
    "functions": (functions, 1_000),
    "nesting": (nesting, 990),
    "counters": (counters, 300),
    "far-jumps": (far_jumps, 8_000),
}


def commands(compiler: Compiler, shape: str, level: str, folder: Path) -> dict[int, Command]:
    generate, smaller = SHAPES[shape]
    result: dict[int, Command] = {}
    for size in (smaller, 10 * smaller):
        source = folder / f"size{size}.while"
        source.write_text(f"read x;\n{generate(size)}write x\n")
        result[size] = [compiler.path, source, level, "-o", folder / "Scaled.class"]
    return result


def main() -> None:
    parser = support.parser(__doc__, runs=3)
    parser.add_argument("--only", action="append", choices=SHAPES, help="may be repeated")
    args = parser.parse_args()
    compiler = Compiler(args.bin)
    rows, worst = [], 0.0
    for shape in args.only or SHAPES:
        for level in support.LEVELS:
            with support.scratch() as folder:
                sized = commands(compiler, shape, level, folder)
                laps = {size: partial(support.timed, command) for size, command in sized.items()}
                times = [1000 * lap for lap in support.medians(laps, args.runs).values()]
                memory = [support.peak_megabytes(command) for command in sized.values()]
            row = [f"{shape} {level}", f"{min(sized):,}"]
            for small, large in (times, memory):
                row += [f"{small:,.0f}", f"{large:,.0f}", f"{large / small:.1f}"]
                worst = max(worst, large / small)
            rows.append(row)
    header = ["shape", "N", "ms at N", "at 10 N", "growth", "MB at N", "at 10 N", "growth"]
    support.print_table(header, rows)
    if worst > MOST_GROWTH:
        sys.exit(f"the worst growth is {worst:.1f}, which is over {MOST_GROWTH}")


if __name__ == "__main__":
    main()
