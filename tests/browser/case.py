"""What the tests of the page share. Each also checks that it logs nothing and requests nothing."""

from __future__ import annotations

import os
import unittest
from pathlib import Path

from browser import chromium
from playwright.sync_api import Browser, Locator, expect
from support import ROOT, jdk_tool, run, scratch

INPUTS = ROOT / "tests" / "explore" / "inputs"
HOSTILE = "</script><img src=x onerror=alert(1)><!--<script>"


class PageCase(unittest.TestCase):
    browser: Browser

    @classmethod
    def setUpClass(cls) -> None:
        cls.browser = cls.enterClassContext(chromium())
        expect.set_options(timeout=30_000)

    def setUp(self) -> None:
        self.folder = self.enterContext(scratch())
        self.html = self.folder / "page.html"
        self.page = self.browser.new_page(viewport={"width": 1280, "height": 800})
        self.noise: list[str] = []
        self.page.on("console", lambda message: self.noise.append(message.text))
        self.page.on("pageerror", lambda error: self.noise.append(str(error.stack)))
        self.page.on("request", lambda request: self.noise.append(request.url))

    def tearDown(self) -> None:
        self.page.close()
        self.assertEqual(set(self.noise), {self.html.as_uri()})

    def open(self, file: Path, *flags: str, stdin: bytes = b"") -> None:
        run([os.environ["WHILEJVM"], "explore", file, "-o", self.html, *flags], stdin)
        self.page.goto("about:blank")
        self.page.goto(self.html.as_uri())

    def open_text(self, name: str, text: str, *flags: str) -> None:
        (self.folder / name).write_text(text, encoding="utf-8")
        self.open(self.folder / name, *flags)

    def open_javac_class(self) -> None:
        run([jdk_tool("javac"), "-g", "-d", self.folder, INPUTS / "Shapes.java"])
        self.open(self.folder / "Shapes.class")

    def find(self, selector: str, text: str | None = None) -> Locator:
        return self.page.locator(selector, has_text=text)

    def choose(self, title: str) -> None:
        self.find("header .choice", title).click()

    def visit_every_view(self) -> None:
        for tab in self.find("#views .choice").all():
            tab.click()
            expect(tab).to_have_attribute("aria-current", "true")
            overflow = "document.documentElement.scrollWidth - innerWidth"
            self.assertLessEqual(self.page.evaluate(overflow), 0, tab.inner_text())
