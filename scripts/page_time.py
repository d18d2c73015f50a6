#!/usr/bin/env python3
"""Measure the pages of `whilejvm explore`: their size, and how long Chromium takes to open one.

The time runs from the start of loading, in a new tab, to the first frame that shows the bytecode.
It needs Chromium, and the Python package playwright.
"""

from __future__ import annotations

import statistics
from pathlib import Path

from browser import chromium
from playwright.sync_api import Browser
from support import FIXTURES, Compiler, parser, print_table, programs, run, scratch

AFTER_NEXT_FRAME = """new Promise((done) =>
    requestAnimationFrame(() => setTimeout(() => done(performance.now()))))"""


def milliseconds_to_open(browser: Browser, html: Path) -> float:
    with browser.new_page(viewport={"width": 1280, "height": 800}) as page:
        page.goto(html.as_uri())
        milliseconds = float(page.evaluate(AFTER_NEXT_FRAME))
        if page.locator("#listing .current").count() != 1:
            raise SystemExit("the page did not show its bytecode")
        return milliseconds


def main() -> None:
    args = parser(__doc__, takes_files=True, runs=5).parse_args()
    compiler, rows = Compiler(args.bin), []
    with scratch() as folder, chromium() as browser:
        html = folder / "page.html"
        for program in programs(args, FIXTURES / "mandelbrot.bf"):
            flags = program.compile_flags
            size = html.write_bytes(
                run([compiler.path, "explore", program.path, "-o", "-", *flags])
            )
            time = statistics.median(milliseconds_to_open(browser, html) for _ in range(args.runs))
            rows.append([program.name, f"{size / 1e6:.2f}", f"{time:.0f}"])
    print_table(["Program", "Page, MB", "Opens in, ms"], rows)


if __name__ == "__main__":
    main()
