#!/usr/bin/env python3
"""Measure what each optional pass, or part of one, is worth, by compiling without it.

A program is timed only if skipping the pass changes its class. Every such program is timed once,
and the few that moved most are then timed --runs times, in turn with the whole class. A gain is the
share of the time without the pass that the pass saves, for the best of those runs. Use an idle
machine.
"""

from __future__ import annotations

import re
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import support
from support import Compiler, Program

# A run is stopped once it has taken this many times as long as with every pass.
PATIENCE = 3.0
# How many programs of those that seem to gain most are timed again; one that loses most is too.
FINALISTS = 3


@dataclass(frozen=True)
class Baseline:
    """A program compiled with every pass."""

    program: Program
    folder: Path
    output: bytes
    seconds: float
    small_bytes: int


def optional_passes(compiler: Compiler) -> list[str]:
    listing = support.run([compiler.path, "passes"]).decode()
    headings = re.findall(r"^([a-z-]+): (.*)$", listing, re.MULTILINE)
    return list(dict.fromkeys(name for name, levels in headings if "required" not in levels))


def lap(program: Program, folder: Path, limit: float | None) -> tuple[float, bytes | None]:
    """The time and the output; the limit and None for a run that is stopped."""
    command, start = support.java(folder, "Ours"), time.perf_counter()
    try:
        done = subprocess.run(
            command, input=program.stdin, capture_output=True, check=True, timeout=limit
        )
    except subprocess.TimeoutExpired as stopped:
        return stopped.timeout, None
    return time.perf_counter() - start, done.stdout


def class_bytes(compiler: Compiler, program: Program, folder: Path, *flags: str) -> bytes:
    return compiler.write(program, folder / "Ours.class", *flags).read_bytes()


def baseline(compiler: Compiler, program: Program, folder: Path) -> Baseline:
    small = class_bytes(compiler, program, folder, "-Os")
    class_bytes(compiler, program, folder, "-O2")
    seconds, output = lap(program, folder, None)
    return Baseline(program, folder, output or b"", seconds, len(small))


def gain(whole: Baseline, without: Path, runs: int) -> float:
    """With no runs, it compares a single run with the baseline's first."""
    best, best_without = whole.seconds, float("inf")
    for _ in range(max(runs, 1)):
        seconds, output = lap(whole.program, without, PATIENCE * best)
        if output not in (None, whole.output):
            sys.exit(f"{whole.program.name}: skipping a pass has changed the output")
        best_without = min(best_without, seconds)
        if runs:
            best = min(best, lap(whole.program, whole.folder, None)[0])
    return 1 - best / best_without


def describe(program: Program, share: float) -> str:
    is_capped = share >= 1 - 1 / PATIENCE - 0.005
    shown = f"over {1 - 1 / PATIENCE:.0%}" if is_capped else f"{abs(share):.0%}"
    return f"{program.name.removesuffix('.while')} {shown}"


def row(compiler: Compiler, name: str, baselines: list[Baseline], runs: int) -> list[str]:
    with support.scratch() as scratch:
        changed: dict[Baseline, Path] = {}
        sizes = []
        for number, whole in enumerate(baselines):
            folder, skip = scratch / str(number), ("--skip-pass", name)
            small = class_bytes(compiler, whole.program, folder, "-Os", *skip)
            sizes.append(1 - whole.small_bytes / len(small))
            fast = class_bytes(compiler, whole.program, folder, "-O2", *skip)
            if fast != (whole.folder / "Ours.class").read_bytes():
                changed[whole] = folder
        ranked = sorted(changed, key=lambda whole: -gain(whole, changed[whole], 0))
        finalists = dict.fromkeys(ranked[:FINALISTS] + ranked[-1:])
        gains = sorted(
            ((gain(whole, changed[whole], runs), whole.program) for whole in finalists),
            key=lambda pair: -pair[0],
        )
    best = ", ".join(describe(program, share) for share, program in gains[:2] if share > 0)
    worst = "".join(describe(program, share) for share, program in gains[-1:] if share < 0)
    saved = f"{statistics.mean(sizes):.1%}"
    return [f"`{name}`", str(len(changed)), best or "-", worst or "-", saved]


def main() -> None:
    parser = support.parser(__doc__, takes_files=True, runs=3)
    parser.add_argument("--only", help="the passes to measure, with commas between them")
    args = parser.parse_args()
    compiler = Compiler(args.bin)
    names = args.only.split(",") if args.only else optional_passes(compiler)
    programs = support.programs(args, support.FIXTURES / "mandelbrot.bf", support.BENCHMARKS)
    with support.scratch() as scratch:
        baselines = [baseline(compiler, it, scratch / str(n)) for n, it in enumerate(programs)]
        rows = []
        for name in names:
            rows.append(row(compiler, name, baselines, args.runs))
            print(*rows[-1], sep=" | ", file=sys.stderr)
    header = ["pass", "changes", "largest gains", "largest loss", "saved at -Os"]
    support.print_table(header, rows)


if __name__ == "__main__":
    main()
