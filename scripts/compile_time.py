#!/usr/bin/env python3
"""Measure the time and peak memory of compiling.

Brainfuck goes through `bf2while | whilejvm`: the time is for both processes, joined by a pipe, and
the memory is given for each. Use an idle machine.
"""

from __future__ import annotations

import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import support
from support import Command, Compiler, Program


def timed_pipe(first: Command, second: Command) -> float:
    start = time.perf_counter()
    with subprocess.Popen(first, stdout=subprocess.PIPE) as upstream:
        downstream = subprocess.run(second, stdin=upstream.stdout, check=False)
    if upstream.returncode or downstream.returncode:
        sys.exit("the pipeline failed")
    return time.perf_counter() - start


def measure(compiler: Compiler, program: Program, folder: Path, runs: int) -> list[str]:
    source = compiler.source(program)
    translate = compiler.translation(program)
    compiles: dict[str, Command] = {
        level: [compiler.path, level, *program.compile_flags, "-o", folder / "Timed.class"]
        for level in support.LEVELS
    }
    laps = {
        level: partial(timed_pipe, translate, command)
        if program.is_brainfuck
        else partial(support.timed, command, source)
        for level, command in compiles.items()
    }
    row = [f"{support.peak_megabytes(translate):.0f}" if program.is_brainfuck else "-"]
    for level, seconds in support.medians(laps, runs).items():
        row += [f"{1000 * seconds:.1f}", f"{support.peak_megabytes(compiles[level], source):.0f}"]
    return row


def main() -> None:
    args = support.parser(__doc__, takes_files=True, runs=9).parse_args()
    compiler = Compiler(args.bin)
    rows = []
    for program in support.programs(args, support.FIXTURES):
        with support.scratch() as folder:
            size = f"{program.path.stat().st_size:,}"
            rows.append([program.name, size, *measure(compiler, program, folder, args.runs)])
    columns = [f"{level} {unit}" for level in support.LEVELS for unit in ("ms", "MB")]
    support.print_table(["program", "bytes", "bf2while MB", *columns], rows)


if __name__ == "__main__":
    main()
