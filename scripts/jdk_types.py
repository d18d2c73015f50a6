#!/usr/bin/env python3
"""Make the class library's tables of the JDK's public types, and of their members.

A JDK's lib/ct.sym describes the API of every release from Java 8 up to its own.

A type of the newest goes in the first table if all the releases that have it agree on its
superclass, so that a frame which rests on the table is right on each of them.

The table of members is for finding mistakes. It allows whatever some release allows, so that code
which it refuses is wrong on each of them.
"""

from __future__ import annotations

import argparse
import io
import re
import zipfile
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import support

FOLDER = support.ROOT / "classfile" / "src" / "hierarchy"
OBJECT = "java/lang/Object"
UNSTABLE = r"^sun/|/internal/|/incubator/"
EVERYDAY = (
    r"java/(io|math|text|lang(/invoke|/ref|/reflect|/runtime)?|nio(/charset|/file)?"
    r"|util(/concurrent(/atomic)?|/function|/random|/regex|/stream)?)/[^/]*"
)
# Types that were removed before this release are left out.
JAVA_17 = "H"
PUBLIC, PROTECTED, STATIC, FINAL, INTERFACE, ABSTRACT = 0x1, 0x4, 0x8, 0x10, 0x200, 0x400
UTF8, LONG, DOUBLE = 1, 5, 6
# By tag, the bytes of an entry of the constant pool, where they are not 4.
SIZES = {LONG: 8, DOUBLE: 8, 7: 2, 8: 2, 15: 3, 16: 2, 19: 2, 20: 2}


@dataclass
class Type:
    """A class or interface, as some releases have it."""

    name: str
    flags: int
    superclass: str
    interfaces: list[str]
    # The flags of each field and method, by its name and descriptor.
    members: dict[str, int]

    @property
    def parent(self) -> str | None:
        return None if self.flags & INTERFACE else self.superclass


def parse(data: bytes) -> Type:
    file = io.BytesIO(data[8:])

    def number(size: int = 2) -> int:
        return int.from_bytes(file.read(size), "big")

    count, pool = number(), [b""]
    while len(pool) < count:
        tag = number(1)
        entry = file.read(number() if tag == UTF8 else SIZES.get(tag, 4))
        pool += [entry] * (2 if tag in (LONG, DOUBLE) else 1)

    def class_name() -> str:
        return pool[int.from_bytes(pool[number()], "big")].decode()

    flags, name, superclass = number(), class_name(), class_name()
    interfaces = [class_name() for _ in range(number())]
    members = {}
    for _ in ("fields", "methods"):
        for _member in range(number()):
            member_flags = number()
            members[f"{pool[number()].decode()} {pool[number()].decode()}"] = member_flags
            for _attribute in range(number()):
                number()
                file.read(number(4))
    return Type(name, flags, superclass, interfaces, members)


def row(package: str, simple: str, parent: str | None) -> str:
    if parent is None:
        return simple
    home, _, short = parent.rpartition("/")
    return f"{simple}:{'' if parent == OBJECT else short if home == package else parent}"


def type_table(types: list[Type]) -> str:
    packages: defaultdict[str, dict[str, str | None]] = defaultdict(dict)
    for it in types:
        package, _, simple = it.name.rpartition("/")
        packages[package][simple] = it.parent
    return "".join(
        f"#{package}\n" + "".join(f"{row(package, *it)}\n" for it in sorted(rows.items()))
        for package, rows in sorted(packages.items())
    )


def most_permissive(flags: list[int]) -> int:
    allows = sum(bit for bit in (PUBLIC, PROTECTED) if any(it & bit for it in flags))
    kept = (STATIC, FINAL, INTERFACE, ABSTRACT)
    forbids = sum(bit for bit in kept if all(it & bit for it in flags))
    return forbids | (PUBLIC if allows & PUBLIC else allows)


def with_supertypes(names: set[str], forms: dict[str, list[Type]]) -> set[str]:
    """A member is known to be missing only if all the supertypes of its class are known."""
    above = {
        it for name in names for form in forms[name] for it in (form.superclass, *form.interfaces)
    }
    more = (above & forms.keys()) - names
    return with_supertypes(names | more, forms) if more else names


def member_rows(forms: list[Type], has_members: bool = True) -> str:
    """The rows of one type, from each form that it has had."""
    name, superclass = forms[0].name, forms[0].superclass
    if not has_members or len({it.parent for it in forms}) > 1:
        return f"#{name}\n"
    interfaces = sorted({name for it in forms for name in it.interfaces})
    flags = most_permissive([it.flags for it in forms])
    rows = [" ".join([f"#{name}", f"{flags:x}", superclass, *interfaces]).strip()]
    for member in sorted({member for it in forms for member in it.members}):
        found = [it.members[member] for it in forms if member in it.members]
        flags = most_permissive(found)
        # On a release that lacks a method, a class may leave it out, or have one of its own.
        if len(found) < len(forms):
            flags &= ~(ABSTRACT | FINAL)
        rows.append(f"{flags:x} {member}")
    return "\n".join(rows) + "\n"


def write(file: str, text: str) -> None:
    (FOLDER / file).write_bytes(text.encode("ascii"))
    print(f"{file}: {len(text)} bytes")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("jdk", type=Path, help="the home of the newest JDK, 22 or later")
    forms: defaultdict[str, list[Type]] = defaultdict(list)
    last_release: defaultdict[str, str] = defaultdict(str)
    with zipfile.ZipFile(parser.parse_args().jdk / "lib" / "ct.sym") as symbols:
        for file in symbols.namelist():
            if file.endswith(".sig") and "-info" not in file:
                found = parse(symbols.read(file))
                forms[found.name].append(found)
                # A top folder's name has one digit, in base 36, for each release that it holds for.
                last_release[found.name] = max(last_release[found.name], *file.partition("/")[0])
    newest = max(last_release.values())
    write("jdk_object.txt", member_rows(forms.pop(OBJECT)))
    names = sorted(name for name in forms if not re.search(UNSTABLE, name))
    agreed = {
        name
        for name in names
        if last_release[name] == newest and len({it.parent for it in forms[name]}) == 1
    }
    write("jdk.txt", type_table([forms[name][0] for name in agreed]))
    others = {name for name in names if name not in agreed and last_release[name] >= JAVA_17}
    everyday = with_supertypes({name for name in names if re.fullmatch(EVERYDAY, name)}, forms)
    rows = (member_rows(forms[name], name in everyday) for name in sorted(everyday | others))
    write("jdk_members.txt", "".join(rows))


if __name__ == "__main__":
    main()
