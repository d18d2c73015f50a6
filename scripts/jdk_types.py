#!/usr/bin/env python3
"""Make the class library's table of the JDK's public types.

A JDK's lib/ct.sym describes the API of every release from Java 8 up to its own. A type of the
newest goes in if all the releases that have it agree on its superclass, so that a frame which rests
on the table is right on each of them.
"""

from __future__ import annotations

import argparse
import re
import struct
import zipfile
from collections import defaultdict
from pathlib import Path

import support

TABLE = support.ROOT / "classfile" / "src" / "hierarchy" / "jdk.txt"
OBJECT = "java/lang/Object"
UNSTABLE = r"^sun/|/internal/|/incubator/"
ACC_INTERFACE = 0x200
UTF8, LONG, DOUBLE = 1, 5, 6
# By tag, the bytes of an entry of the constant pool, where they are not 4.
SIZES = {LONG: 8, DOUBLE: 8, 7: 2, 8: 2, 15: 3, 16: 2, 19: 2, 20: 2}


def header(data: bytes) -> tuple[str, str | None]:
    """The name of a class, and that of its superclass, or None for an interface."""
    count = int.from_bytes(data[8:10], "big")
    pool, at = [b""], 10
    while len(pool) < count:
        tag = data[at]
        size = (
            2 + int.from_bytes(data[at + 1 : at + 3], "big") if tag == UTF8 else SIZES.get(tag, 4)
        )
        pool += [data[at + 1 : at + 1 + size]] * (2 if tag in (LONG, DOUBLE) else 1)
        at += 1 + size
    flags, this, parent = struct.unpack_from(">HHH", data, at)

    def name(index: int) -> str:
        return pool[int.from_bytes(pool[index], "big")][2:].decode("ascii")

    return name(this), None if flags & ACC_INTERFACE else name(parent)


def row(package: str, simple: str, parent: str | None) -> str:
    if parent is None:
        return simple
    home, _, short = parent.rpartition("/")
    return f"{simple}:{'' if parent == OBJECT else short if home == package else parent}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jdk", type=Path, help="the home of the newest JDK, 22 or later")
    parents: defaultdict[str, set[str | None]] = defaultdict(set)
    current: set[str] = set()
    with zipfile.ZipFile(parser.parse_args().jdk / "lib" / "ct.sym") as symbols:
        # A top folder's name has one digit, in base 36, for each release that it holds for.
        files = [it for it in symbols.namelist() if it.endswith(".sig") and "-info" not in it]
        newest = max(max(file.partition("/")[0]) for file in files)
        for file in files:
            name, parent = header(symbols.read(file))
            parents[name].add(parent)
            if newest in file.partition("/")[0] and not re.search(UNSTABLE, name):
                current.add(name)
    packages: defaultdict[str, dict[str, str | None]] = defaultdict(dict)
    for name in current:
        if len(parents[name]) == 1 and name != OBJECT:
            package, _, simple = name.rpartition("/")
            packages[package][simple] = parents[name].pop()
    text = "".join(
        f"#{package}\n" + "".join(f"{row(package, *it)}\n" for it in sorted(types.items()))
        for package, types in sorted(packages.items())
    )
    TABLE.write_bytes(text.encode("ascii"))
    kept = sum(map(len, packages.values()))
    print(f"{kept} of {len(current)} types, {len(text)} bytes")


if __name__ == "__main__":
    main()
