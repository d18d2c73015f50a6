#!/usr/bin/env python3
"""Times the language server on files of 10,000 lines, and fails if an answer takes over 50 ms.

Each time is a median. It runs from sending the whole changed text to having read the bytes of the
reply, so it includes checking the file again.
"""

from __future__ import annotations

import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from support import Compiler, parser, print_table

LINES = 10_000
TARGET_MS = 50
DIAGNOSTICS = "diagnostics"


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    # The cursor stands at the last place that reads like this.
    cursor: str
    questions: tuple[str, ...]


def program() -> str:
    function = """\
def step{n}(a[], n) {{
  sum := 0; // größe 😀
  for i := 0 upto n - 1 do {{
    if a[i] % 2 == 0 then sum += a[i] * {n} else sum -= LIMIT;
    a[i] := (sum + i) % LIMIT
  }};
  return sum
}}
total += step{n}(cells, LIMIT);
write "é {n}: ", total;
"""
    functions = "".join(function.format(n=n) for n in range(LINES // function.count("\n")))
    return f"const LIMIT := 64;\nnew(cells[LIMIT]);\n{functions}"


def assembly() -> str:
    method = """\
.method public static step{n}(I)I
  .limit stack 2
  .limit locals 2
  iconst_0
  istore_1
Loop:
  iload_0
  ifle Done
  getstatic java/lang/System/out Ljava/io/PrintStream;
  ldc "größe 😀 {n}"
  invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
  iload_1
  invokestatic Large/step0(I)I
  istore_1
  iinc 0 -1
  goto Loop
Done:
  iload_1
  ireturn
.end method
"""
    methods = "".join(method.format(n=n) for n in range(LINES // method.count("\n")))
    return f".class public Large\n.super java/lang/Object\n{methods}"


def documents() -> list[Document]:
    common = (DIAGNOSTICS, "definition", "references", "hover", "documentSymbol")
    for_while = (*common, "completion", "codeAction")
    for_jasmin = (*common, "inlayHint")
    return [
        Document("right.while", program(), "LIMIT", (*for_while, "rename")),
        Document("half.while", program() + "if (total = LIMIT +", "LIMIT", for_while),
        Document("right.j", assembly(), "step0", for_jasmin),
        Document("half.j", assembly() + ".method f()V\n  ilo", "step0", for_jasmin),
        Document("open.bf", "++[>+++[>++<-]<-]>>. é [-]<<[->+<]\n" * LINES + "[", "[", common[:1]),
    ]


def encoded(method: str, params: object, is_request: bool = False) -> bytes:
    message = {"jsonrpc": "2.0", "method": method, "params": params}
    body = json.dumps(message | ({"id": 0} if is_request else {}), ensure_ascii=False).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class Server:
    def __init__(self, path: Path) -> None:
        pipe = subprocess.PIPE
        self.process = subprocess.Popen([path, "lsp"], stdin=pipe, stdout=pipe)
        self.exchange(encoded("initialize", {"capabilities": {}}, is_request=True), 1)
        self.exchange(encoded("initialized", {}), 0)

    def exchange(self, messages: bytes, reply_count: int) -> list[bytes]:
        to_server, from_server = self.process.stdin, self.process.stdout
        assert to_server and from_server
        to_server.write(messages)
        to_server.flush()
        replies = []
        for _ in range(reply_count):
            length = int(from_server.readline().removeprefix(b"Content-Length: "))
            from_server.readline()
            replies.append(from_server.read(length))
        return replies

    def close(self) -> None:
        self.exchange(encoded("shutdown", None, is_request=True) + encoded("exit", None), 1)
        self.process.wait(timeout=10)

    def milliseconds(self, document: Document, question: str, runs: int) -> float:
        identity = {"uri": f"file:///{document.name}", "version": 0}
        item = identity | {"languageId": "", "text": ""}
        self.exchange(encoded("textDocument/didOpen", {"textDocument": item}), 1)
        change = {"textDocument": identity, "contentChanges": [{"text": document.text}]}
        messages = [encoded("textDocument/didChange", change)]
        if question != DIAGNOSTICS:
            params = {"textDocument": identity} | place(document)
            messages.append(encoded(f"textDocument/{question}", params, is_request=True))
        times = []
        for _ in range(runs):
            start = time.perf_counter()
            replies = self.exchange(b"".join(messages), len(messages))
            times.append(1000 * (time.perf_counter() - start))
            check(document, question, replies)
        return statistics.median(times)


def place(document: Document) -> dict[str, object]:
    """The parameters of every question at once. The range is the whole file."""
    lines = document.text[: document.text.rindex(document.cursor)].split("\n")
    return {
        "position": {"line": len(lines) - 1, "character": len(lines[-1])},
        "range": {"start": {"line": 0, "character": 0}, "end": {"line": 2 * LINES, "character": 0}},
        "context": {"diagnostics": [], "includeDeclaration": True},
        "newName": "SIZE",
    }


def check(document: Document, question: str, replies: list[bytes]) -> None:
    """A quick answer counts only if it is a real one."""
    found = json.loads(replies[0])["params"]["diagnostics"]
    if bool(found) == document.name.startswith("right"):
        sys.exit(f"{document.name} has these diagnostics: {found}")
    if question not in (DIAGNOSTICS, "codeAction") and not json.loads(replies[1]).get("result"):
        sys.exit(f"{document.name} has no answer to {question}: {replies[1]!r}")


def main() -> None:
    args = parser(__doc__, runs=21).parse_args()
    server = Server(Compiler(args.bin).path)
    times = {
        (document.name, question): server.milliseconds(document, question, args.runs)
        for document in documents()
        for question in document.questions
    }
    server.close()
    print_table(["File", "Answer", "ms"], [[*key, f"{ms:.1f}"] for key, ms in times.items()])
    if max(times.values()) > TARGET_MS:
        sys.exit(f"an answer took over {TARGET_MS} ms")


if __name__ == "__main__":
    main()
