"""What the measuring scripts share: programs, commands, clocks and tables."""

from __future__ import annotations

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, TypeVar

ROOT = Path(__file__).resolve().parent.parent
FIXTURES = ROOT / "fixtures"
BENCHMARKS = FIXTURES / "benchmarks"
LEVELS = ("-O0", "-O2", "-Os")
SUFFIXES = (".while", ".bf", ".b")

Command = Sequence[str | Path]
Key = TypeVar("Key")


@dataclass(frozen=True)
class Program:
    """A source file. Beside it may be its input (.in), output (.out) and cell width (.cells)."""

    path: Path
    stdin: bytes
    stdout: bytes | None
    translate_flags: tuple[str, ...]
    compile_flags: tuple[str, ...]

    @staticmethod
    def load(path: Path, compile_flags: Sequence[str]) -> Program:
        def beside(suffix: str) -> bytes | None:
            file = path.with_suffix(suffix)
            return file.read_bytes() if file.exists() else None

        cells = ("--cells", (beside(".cells") or b"8").decode().strip())
        return Program(path, beside(".in") or b"", beside(".out"), cells, tuple(compile_flags))

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def is_brainfuck(self) -> bool:
        return self.path.suffix != ".while"

    def option(self, flag: str, default: str) -> str:
        flags = self.translate_flags
        return flags[flags.index(flag) + 1] if flag in flags else default

    def literal(self) -> Program:
        """Translated a statement per command, and so with 32-bit cells."""
        flags = (*self.compile_flags, "--write", "char")
        return replace(self, translate_flags=("--literal",), compile_flags=flags)


class Compiler:
    def __init__(self, path: Path | None) -> None:
        if path is None:
            run(["cargo", "build", "--release", "--quiet", "--manifest-path", ROOT / "Cargo.toml"])
        self.path = path or ROOT / "target" / "release" / "whilejvm"

    def translation(self, program: Program) -> Command:
        return [self.path, "bf2while", *program.translate_flags, program.path]

    def source(self, program: Program) -> bytes:
        return run(self.translation(program)) if program.is_brainfuck else program.path.read_bytes()

    def write(self, program: Program, output: Path, *flags: str) -> Path:
        output.parent.mkdir(parents=True, exist_ok=True)
        run([self.path, *flags, *program.compile_flags, "-o", output], self.source(program))
        return output

    def build(self, program: Program, folder: Path, level: str) -> Command:
        """Compiles into `folder`, and gives the command that runs the class."""
        self.write(program, folder / "Ours.class", level)
        return java(folder, "Ours")

    def listing(self, program: Program, folder: Path, level: str) -> Path:
        return self.write(program, folder / "Ours.j", level, "--emit", "asm")


def parser(
    description: str | None, takes_files: bool = False, runs: int = 0
) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(description=description)
    result.add_argument("--bin", type=Path, help="the compiler (default: a fresh release build)")
    if takes_files:
        result.add_argument("files", nargs="*", type=Path, help="programs, or folders of them")
        result.add_argument("--flags", default="", help="such as --flags='--write plain'")
    if runs:
        result.add_argument("--runs", type=int, default=runs, help=f"default: {runs}")
    return result


def programs(args: argparse.Namespace, *defaults: Path) -> Iterator[Program]:
    for path in args.files or defaults:
        if not path.exists():
            sys.exit(f"there is no {path}")
        inside = sorted(file for file in path.glob("*") if file.suffix in SUFFIXES)
        for file in inside if path.is_dir() else [path]:
            yield Program.load(file, args.flags.split())


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


def jdk_tool(name: str) -> Path:
    home = os.environ.get("JAVA_HOME")
    tool = Path(home or "") / "bin" / name
    return tool if home and tool.exists() else Path(name)


def java(class_path: Path, *arguments: str) -> Command:
    return [jdk_tool("java"), "-cp", class_path, *arguments]


def jasmin(listing: Path) -> None:
    """Assembles beside the listing; where Jasmin refuses, no class is left."""
    command: Command = ["jasmin", "-d", listing.parent, listing]
    done = subprocess.run(command, capture_output=True, check=False)
    if done.returncode or b"rror" in done.stdout + done.stderr:
        for file in listing.parent.glob("*.class"):
            file.unlink()


def run(command: Command, stdin: bytes = b"", stdout: IO[bytes] | None = None) -> bytes:
    """Gives the output, unless it goes to `stdout`. A failure ends the script."""
    sink = stdout or subprocess.PIPE
    try:
        done = subprocess.run(command, input=stdin, stdout=sink, check=False)
    except FileNotFoundError:
        sys.exit(f"{command[0]} is not installed")
    if done.returncode:
        sys.exit(f"status {done.returncode} from: {' '.join(map(str, command))}")
    return done.stdout or b""


def timed(command: Command, stdin: bytes = b"", stdout: IO[bytes] | None = None) -> float:
    start = time.perf_counter()
    run(command, stdin, stdout)
    return time.perf_counter() - start


def peak_megabytes(command: Command, stdin: bytes = b"") -> float:
    """Measured by GNU time, as a child of this process would inherit its peak."""
    with scratch() as folder:
        run(["time", "--format=%M", "--output", folder / "peak", *command], stdin)
        return int((folder / "peak").read_text()) / 1024


def medians(laps: Mapping[Key, Callable[[], float]], runs: int) -> dict[Key, float]:
    """The contenders take turns, so that a change in the machine's load hits them alike."""
    rounds = [{key: lap() for key, lap in laps.items()} for _ in range(runs)]
    return {key: statistics.median(times[key] for times in rounds) for key in laps}


def print_table(header: list[str], rows: list[list[str]]) -> None:
    """As Markdown, with the columns lined up."""
    widths = [max(4, *map(len, column)) for column in zip(header, *rows, strict=True)]
    rule = ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])]
    for first, *rest in [header, rule, *rows]:
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        print(f"| {' | '.join(cells)} |")
