#!/usr/bin/env python3
"""Time compiled programs beside the same programs through javac and gcc -O2.

The contenders take turns, each writes to a file, and every output is checked. A time is the median
for the whole process, start-up included. peers.py says what the peers are. Use an idle machine.
"""

from __future__ import annotations

import statistics
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import chart
import peers
import support
from support import Command, Compiler, Program

OURS = "whilejvm"


def contenders(
    compiler: Compiler, program: Program, folder: Path, also: list[str]
) -> dict[str, Command]:
    commands = {OURS: compiler.build(program, folder / OURS, "-O2")}
    for extra in also:
        if extra != "literal":
            commands[extra] = compiler.build(program, folder / extra, f"-{extra}")
        elif program.is_brainfuck:
            commands[extra] = compiler.build(program.literal(), folder / extra, "-O2")
    if peer := peers.build_java(program, folder / "javac"):
        commands["javac"] = support.java(folder / "javac", *peer)
    if executable := peers.build_c(program, folder):
        commands["gcc"] = [executable]
    return commands


def race(
    program: Program, commands: dict[str, Command], output: Path, runs: int
) -> dict[str, float]:
    expected = program.stdout

    def lap(name: str) -> float:
        nonlocal expected
        with output.open("wb") as file:
            seconds = support.timed(commands[name], program.stdin, file)
        # With no expected output on record, the contenders must agree with each other.
        expected = output.read_bytes() if expected is None else expected
        if output.read_bytes() != expected:
            sys.exit(f"{program.name}: wrong output from {name}")
        return seconds

    laps: dict[str, Callable[[], float]] = {name: partial(lap, name) for name in commands}
    return support.medians(laps, runs)


def print_results(results: dict[str, dict[str, float]], also: list[str]) -> None:
    names, rivals = [OURS, *also, "javac", "gcc"], ["javac", "gcc"]
    rows = [
        [program]
        + [f"{times[name]:.3f}" if name in times else "-" for name in names]
        + [f"{times[OURS] / times[name]:.2f}" if name in times else "-" for name in rivals]
        for program, times in results.items()
    ]
    means = []
    for name in rivals:
        ratios = [times[OURS] / times[name] for times in results.values() if name in times]
        means.append(f"{statistics.geometric_mean(ratios):.2f}" if ratios else "-")
    rows.append(["geometric mean", *[""] * len(names), *means])
    support.print_table(["seconds", *names, *[f"ours / {name}" for name in rivals]], rows)


def main() -> None:
    parser = support.parser(__doc__, takes_files=True, runs=5)
    parser.add_argument(
        "--also",
        action="append",
        default=[],
        choices=["O0", "Os", "literal"],
        help="time this way of compiling too; may be repeated",
    )
    parser.add_argument("--svg", type=Path, help="draw the times in this file")
    args = parser.parse_args()
    compiler = Compiler(args.bin)
    results = {}
    for program in support.programs(args, support.FIXTURES / "mandelbrot.bf", support.BENCHMARKS):
        with support.scratch() as folder:
            commands = contenders(compiler, program, folder, args.also)
            results[program.name] = race(program, commands, folder / "output", args.runs)
    print_results(results, args.also)
    if args.svg:
        args.svg.write_text(chart.bars(results, [OURS, "javac", "gcc"]), "utf-8")


if __name__ == "__main__":
    main()
