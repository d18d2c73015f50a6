"""The same program in Java and in C, to measure ours against.

For Brainfuck both are generated, with the rewrites that most optimising translators make: runs
are merged, moves become offsets, and loops that clear or multiply are folded. In Java each
distinct loop is a method, which is what suits HotSpot best. The C has no bounds checks.

For `name.while` the peers are `Name.java` and `name.c` in the same folder, if they are there. Both
get the program's input, and the Java also gets its words as arguments.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from string import Template

from support import Program, jdk_tool, run

# At up to about 20 bytes each, this many statements stay below the 8,000 that HotSpot compiles.
STATEMENTS_PER_METHOD = 350

JAVA = Template("""import java.io.*;

public class Peer {
static final $cell[] tape = new $cell[$tape];
static final OutputStream out = new BufferedOutputStream(new FileOutputStream(FileDescriptor.out));
static void put(int value) throws IOException { out.write(value); }
static $cell get($cell old) throws IOException {
int next = System.in.read();
return ($cell) (next < 0 ? $at_end : next);
}
public static void main(String[] args) throws IOException {
int p = $start, n;
$body
out.flush();
}
$methods
}
""")

C = Template("""#include <stdint.h>
#include <stdio.h>

typedef uint${bits}_t cell;
static cell tape[$tape];
static void put(int value) { putchar(value); }
static cell get(cell old) {
int next = getchar();
return next < 0 ? $at_end : next;
}
int main(void) {
long p = $start;
unsigned n;
$body
}
""")


def cell(offset: int) -> str:
    return f"tape[p{offset:+}]" if offset else "tape[p]"


@dataclass
class Block:
    """Statements that mean the same in Java and C, and the effects not yet written as any."""

    bits: int
    statements: list[str] = field(default_factory=list)
    offset: int = 0
    added: Counter[int] = field(default_factory=Counter)
    cleared: set[int] = field(default_factory=set)

    def settle_cells(self) -> None:
        half = 1 << (self.bits - 1)
        for offset in sorted(self.cleared | self.added.keys()):
            amount = (self.added[offset] + half) % (2 * half) - half
            if offset in self.cleared:
                self.statements.append(f"{cell(offset)} = {amount};")
            elif amount:
                self.statements.append(f"{cell(offset)} += {amount};")
        self.added.clear()
        self.cleared.clear()

    def emit(self, *statements: str) -> None:
        self.settle_cells()
        self.statements += statements

    def settle(self) -> list[str]:
        self.emit(*([f"p += {self.offset};"] if self.offset else []))
        self.offset = 0
        return self.statements

    def only_counts(self) -> bool:
        """Whether a loop round this block adds multiples of its counter to other cells."""
        return not (self.statements or self.offset or self.cleared) and abs(self.added[0]) == 1

    def multiply(self, body: Block) -> None:
        step = body.added.pop(0)
        adds = [f"{cell(self.offset + at)} += n * {-step * by};" for at, by in body.added.items()]
        if adds:
            self.emit(f"n = {cell(self.offset)};", *adds)
        self.added[self.offset] = 0
        self.cleared.add(self.offset)


def translate(program: Program, loop: Callable[[list[str]], str]) -> list[str]:
    """The top-level statements; `loop` makes one statement of a loop with the given body."""
    bits = int(program.option("--cells", "8"))
    block = Block(bits)
    enclosing: list[Block] = []
    for command in program.path.read_text("latin-1"):
        if command in "+-":
            block.added[block.offset] += 1 if command == "+" else -1
        elif command in "><":
            block.offset += 1 if command == ">" else -1
        elif command == ".":
            block.emit(f"put({cell(block.offset)});")
        elif command == ",":
            block.emit(f"{cell(block.offset)} = get({cell(block.offset)});")
        elif command == "[":
            enclosing.append(block)
            block = Block(bits)
        elif command == "]":
            body, block = block, enclosing.pop()
            if body.only_counts():
                block.multiply(body)
            else:
                block.settle().append(loop(body.settle()))
    return block.settle()


def while_loop(body: list[str]) -> str:
    return "\n".join(["while (tape[p] != 0) {", *body, "}"])


def machine(program: Program) -> dict[str, str]:
    return {
        "bits": program.option("--cells", "8"),
        "tape": program.option("--tape", str(1 << 20)),
        "start": program.option("--start", "1024"),
        "at_end": program.option("--eof", "keep").replace("keep", "old"),
    }


def java_source(program: Program) -> str:
    names: dict[str, str] = {}

    def call(code: str) -> str:
        return f"p = {names.setdefault(code, f'm{len(names)}')}(p);"

    def fit(statements: list[str]) -> list[str]:
        if len(statements) <= STATEMENTS_PER_METHOD:
            return statements
        pieces: list[list[str]] = [[]]
        for statement in statements:
            # A statement that reads `n` stays with the one that set it.
            if len(pieces[-1]) >= STATEMENTS_PER_METHOD and " n " not in statement:
                pieces.append([])
            pieces[-1].append(statement)
        return fit([call("\n".join(piece)) for piece in pieces])

    body = fit(translate(program, lambda statements: call(while_loop(fit(statements)))))
    methods = (
        f"static int {name}(int p) throws IOException {{\nint n;\n{code}\nreturn p;\n}}"
        for code, name in names.items()
    )
    settings = machine(program)
    kind = {"8": "byte", "16": "short", "32": "int"}[settings["bits"]]
    return JAVA.substitute(settings, cell=kind, body="\n".join(body), methods="\n".join(methods))


def build_java(program: Program, folder: Path) -> list[str] | None:
    """Compiles the Java peer into `folder`; gives its class name and arguments, if it has one."""
    folder.mkdir(parents=True, exist_ok=True)
    if program.is_brainfuck:
        source, arguments = folder / "Peer.java", []
        source.write_text(java_source(program))
    else:
        source = program.path.with_name(f"{program.path.stem.capitalize()}.java")
        if not source.exists():
            return None
        arguments = program.stdin.decode().split()
    run([jdk_tool("javac"), "-g:none", "-d", folder, source])
    return [source.stem, *arguments]


def build_c(program: Program, folder: Path) -> Path | None:
    """Compiles the C peer into `folder`; gives the executable, if it has one."""
    if program.is_brainfuck:
        source = folder / "peer.c"
        body = "\n".join(translate(program, while_loop))
        source.write_text(C.substitute(machine(program), body=body))
    else:
        source = program.path.with_suffix(".c")
        if not source.exists():
            return None
    # Sums wrap around in WHILE.
    run(["gcc", "-O2", "-fwrapv", "-o", folder / "peer", source])
    return folder / "peer"
