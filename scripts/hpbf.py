#!/usr/bin/env python3
"""Time Brainfuck programs from source to last output, beside the native JIT compiler hpbf.

`--hpbf` is the path of a release build of github.com/rolandbernard/hpbf. The contenders take
turns, and must print the same. Use an idle machine.
"""

from __future__ import annotations

import statistics
import sys
import time
from functools import partial
from pathlib import Path

import support
from support import Command, Compiler, Program


def measure(compiler: Compiler, hpbf: Path, program: Program, runs: int) -> dict[str, float]:
    """Gives the seconds of each contender, and the megabytes that compiling takes."""
    expected = program.stdout

    def checked(command: Command) -> float:
        nonlocal expected
        start = time.perf_counter()
        output = support.run(command, program.stdin)
        seconds = time.perf_counter() - start
        expected = output if expected is None else expected
        if output != expected:
            sys.exit(f"wrong output from: {' '.join(map(str, command))}")
        return seconds

    source: Command = [program.path, *program.translate_flags, *program.compile_flags]
    bits = program.option("--cells", "8")
    with support.scratch() as folder:
        build: Command = [compiler.path, *source, "-o", folder / "Ours.class"]
        megabytes = support.peak_megabytes(build)
        laps = {
            "compile": partial(support.timed, build),
            "class": partial(checked, support.java(folder, "Ours")),
            "run": partial(checked, [compiler.path, "run", *source]),
            "hpbf": partial(checked, [hpbf, f"-i{bits}", "--base-jit", "-f", program.path]),
        }
        return {"MB": megabytes, **support.medians(laps, runs)}


def main() -> None:
    parser = support.parser(__doc__, takes_files=True, runs=5)
    parser.add_argument("--hpbf", type=Path, required=True, help="the peer's executable")
    args = parser.parse_args()
    compiler = Compiler(args.bin)
    rows, ratios = [], []
    for program in support.programs(args, support.FIXTURES):
        if program.is_brainfuck:
            figures = measure(compiler, args.hpbf.resolve(), program, args.runs)
            ratios.append(figures["run"] / figures["hpbf"])
            seconds = [f"{figures[name]:.2f}" for name in ("compile", "class", "run", "hpbf")]
            size, memory = f"{program.path.stat().st_size:,}", f"{figures['MB']:.0f}"
            rows.append([program.name, size, memory, *seconds, f"{ratios[-1]:.2f}"])
    if not rows:
        sys.exit("none of the programs is Brainfuck")
    rows.append(["geometric mean", *[""] * 6, f"{statistics.geometric_mean(ratios):.2f}"])
    header = ["program", "bytes", "compile MB", "compile s", "class s", "run s", "hpbf s"]
    support.print_table([*header, "run / hpbf"], rows)


if __name__ == "__main__":
    main()
