#!/usr/bin/env python3
"""Time the class library beside OW2 ASM: each reads java.base and writes it with fresh frames.

A time is for the whole process, with one thread at work or one for each core. The JVM then starts
on each result with its verifier on. Needs Debian's libasm-java. Use an idle machine.
"""

from __future__ import annotations

import argparse
import os
import shutil
from functools import partial
from pathlib import Path

import support
from support import Command

ASM = Path("/usr/share/java/asm.jar")
MODULE = "java.base"


def build() -> Path:
    manifest = support.ROOT / "classfile" / "Cargo.toml"
    flags = ["--release", "--quiet", "--example", "rewrite"]
    support.run(["cargo", "build", *flags, "--manifest-path", manifest])
    return support.ROOT / "target" / "release" / "examples" / "rewrite"


def extract(folder: Path) -> Path:
    javac = shutil.which(support.jdk_tool("javac")) or "javac"
    home = Path(javac).resolve().parent.parent
    flags: Command = ["--dir", folder, "--include", rf"regex:/{MODULE}/.*\.class"]
    support.run([home / "bin" / "jimage", "extract", *flags, home / "lib" / "modules"])
    return folder / MODULE


def lap(tool: Command, source: Path, target: Path, threads: str) -> float:
    shutil.rmtree(target, ignore_errors=True)
    return support.timed([*tool, source, target, *(["1"] if threads == "one" else [])])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--bin", type=Path, help="the example `rewrite` (default: a fresh build)")
    parser.add_argument("--runs", type=int, default=5, help="default: 5")
    args = parser.parse_args()
    with support.scratch() as folder:
        source, yardstick = extract(folder), Path(__file__).with_name("RewriteWithAsm.java")
        support.run([support.jdk_tool("javac"), "-cp", ASM, "-d", folder, yardstick])
        java = support.jdk_tool("java")
        tools: dict[str, Command] = {
            "classfile": [args.bin or build()],
            "ASM": [java, "-cp", f"{folder}{os.pathsep}{ASM}", yardstick.stem],
        }
        laps = {
            (name, threads): partial(lap, tool, source, folder / name, threads)
            for threads in ("one", "all")
            for name, tool in tools.items()
        }
        times = support.medians(laps, args.runs)
        for name in tools:
            (folder / name / "module-info.class").unlink()
            verify = ["-XX:+UnlockDiagnosticVMOptions", "-XX:+BytecodeVerificationLocal"]
            support.run([java, *verify, f"--patch-module={MODULE}={folder / name}", "--version"])
    rows = [
        [name, threads, f"{1000 * seconds:.0f}", f"{seconds / times['classfile', threads]:.1f}"]
        for (name, threads), seconds in times.items()
    ]
    support.print_table(["library", "threads", "ms", "times ours"], rows)


if __name__ == "__main__":
    main()
