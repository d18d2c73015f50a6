#!/usr/bin/env python3
"""Compare the size of our classes at each level with those of Jasmin and javac.

Each cell is the bytes of the class file, then those of the code in its methods. The Jasmin route
assembles our -O0 listing. A dash means that there is no Java peer, or that Jasmin is missing or
refuses the listing.
"""

from __future__ import annotations

import io
import shutil
from pathlib import Path

import peers
import support
from support import Compiler, Program

# The size after the tag of each kind of constant but text.
CONSTANT_SIZES = {5: 8, 6: 8, 7: 2, 8: 2, 15: 3, 16: 2, 19: 2, 20: 2}


def code_bytes(class_file: bytes) -> int:
    stream = io.BytesIO(class_file[8:])

    def number(size: int = 2) -> int:
        return int.from_bytes(stream.read(size), "big")

    texts = {}
    slots = iter(range(1, number()))
    for slot in slots:
        tag = number(1)
        if tag == 1:
            texts[slot] = stream.read(number())
        elif len(stream.read(CONSTANT_SIZES.get(tag, 4))) == 8:
            next(slots)
    stream.read(6)
    stream.read(2 * number())
    total = 0
    for _members in ("fields", "methods"):
        for _ in range(number()):
            stream.read(6)
            for _ in range(number()):
                name, attribute = texts[number()], stream.read(number(4))
                if name == b"Code":
                    total += int.from_bytes(attribute[4:8], "big")
    return total


def describe(folder: Path) -> str:
    classes = [path.read_bytes() for path in folder.glob("*.class")]
    if not classes:
        return "-"
    return f"{sum(map(len, classes)):,} / {sum(map(code_bytes, classes)):,}"


def measure(compiler: Compiler, program: Program, folder: Path) -> list[str]:
    for level in support.LEVELS:
        compiler.build(program, folder / level, level)
    if shutil.which("jasmin"):
        support.jasmin(compiler.listing(program, folder / "jasmin", "-O0"))
    peers.build_java(program, folder / "javac")
    return [describe(folder / route) for route in (*support.LEVELS, "jasmin", "javac")]


def main() -> None:
    args = support.parser(__doc__, takes_files=True).parse_args()
    compiler = Compiler(args.bin)
    rows = []
    for program in support.programs(args, support.FIXTURES, support.BENCHMARKS):
        with support.scratch() as folder:
            rows.append([program.name, *measure(compiler, program, folder)])
    support.print_table(["class / code bytes", *support.LEVELS, "Jasmin", "javac"], rows)


if __name__ == "__main__":
    main()
