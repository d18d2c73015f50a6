#!/usr/bin/env python3
"""Make docs/explore.png, the README's picture of `whilejvm explore`.

It needs Chromium, and the Python package playwright.
"""

from __future__ import annotations

from browser import chromium
from support import ROOT, Compiler, parser, run, scratch


def main() -> None:
    compiler = Compiler(parser(__doc__).parse_args().bin)
    with scratch() as folder, chromium() as browser:
        html = folder / "sum.html"
        run([compiler.path, "explore", "-O0", ROOT / "docs" / "sum.while", "-o", html])
        page = browser.new_page(viewport={"width": 1280, "height": 620}, device_scale_factor=1.5)
        page.goto(html.as_uri())
        page.locator("#listing .row", has_text="if_icmple").click()
        page.screenshot(path=ROOT / "docs" / "explore.png")


if __name__ == "__main__":
    main()
