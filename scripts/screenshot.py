#!/usr/bin/env python3
"""Make the pictures in docs/ of `whilejvm explore`.

It needs Chromium, and the Python package playwright.
"""

from __future__ import annotations

from browser import chromium
from support import ROOT, Compiler, parser, run, scratch


def main() -> None:
    compiler = Compiler(parser(__doc__).parse_args().bin)
    docs = ROOT / "docs"
    with scratch() as folder, chromium() as browser:
        page = browser.new_page(viewport={"width": 1280, "height": 620}, device_scale_factor=1.5)
        run([compiler.path, "explore", "-O0", docs / "sum.while", "-o", folder / "sum.html"])
        page.goto((folder / "sum.html").as_uri())
        page.locator("#listing .row", has_text="if_icmple").click()
        page.screenshot(path=docs / "explore.png")

        run([compiler.path, "explore", "--run", docs / "Change.j", "-o", folder / "run.html"])
        page.goto((folder / "run.html").as_uri() + "#step=9")
        page.screenshot(path=docs / "explore-run.png")


if __name__ == "__main__":
    main()
