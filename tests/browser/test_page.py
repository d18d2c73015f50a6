"""Drives the page of `whilejvm explore` in headless Chromium.

WHILEJVM=target/debug/whilejvm PYTHONPATH=scripts python3 -m unittest discover tests/browser
"""

from __future__ import annotations

import re

from case import HOSTILE, INPUTS, PageCase
from playwright.sync_api import expect
from support import FIXTURES, ROOT

SUM = ROOT / "docs" / "sum.while"


class PageTest(PageCase):
    def test_pointing_at_either_side_marks_the_other(self) -> None:
        self.open(SUM, "-O0")
        self.find("#source .line", "sum + n").hover()
        expect(self.find("#listing .pointed .mnemonic")).to_have_text(
            ["iload", "iload", "iadd", "istore"]
        )
        self.find("#listing .row", "isub").hover()
        expect(self.find("#source .pointed")).to_contain_text("n := n - 1")
        expect(self.find("#details")).to_contain_text("pushes a - b")
        expect(self.find("#details .pairs .stack")).to_have_text(["intint", "int"])
        expect(self.find("#details .locals tr")).to_have_text(["0nint", "1sumint"])

    def test_the_run_time_is_folded_until_a_call_leads_there(self) -> None:
        self.open(SUM, "-O0")
        expect(self.find(".method-head")).to_have_count(1)
        self.find("#listing .row", "invokestatic").first.click()
        self.page.keyboard.press("Enter")
        expect(self.find(".fold")).to_have_attribute("aria-expanded", "true")
        expect(self.find("#listing .current")).to_be_in_viewport()
        expect(self.find("#details")).to_contain_text("$read, offset 0")

    def test_a_level_keeps_the_line_and_back_undoes_it(self) -> None:
        self.open(SUM, "-O0")
        self.find("#source .line", "sum := 0").click()
        expect(self.find("#listing .current")).to_contain_text("ldc 0")
        self.choose("-Os")
        expect(self.find("#source .linked")).to_contain_text("sum := 0")
        expect(self.find("#listing .row", "ldc 0")).to_have_count(0)
        self.page.go_back()
        expect(self.find("#listing .current")).to_contain_text("ldc 0")

    def test_the_keyboard_alone_steps_and_follows_a_jump(self) -> None:
        self.open(SUM, "-O0")
        for key in ["Shift+Tab", "Shift+Tab", "Shift+Tab", "ArrowDown", "ArrowDown"]:
            self.page.keyboard.press(key)
        expect(self.find("#source .linked")).to_contain_text("while n > 0")
        expect(self.find("#details")).to_contain_text("Frame")
        for key in ["Tab", "Tab", "Tab", "ArrowDown", "ArrowDown"]:
            self.page.keyboard.press(key)
        expect(self.find("#listing .current")).to_contain_text("if_icmple")
        expect(self.find("#listing .jump.taken")).to_have_count(1)
        self.page.keyboard.press("Enter")
        expect(self.find("#source .linked")).to_contain_text("write sum")

    def test_the_graph_shows_the_loop_and_is_linked_too(self) -> None:
        self.open(SUM, "-O0")
        self.choose("Graph")
        expect(self.find(".block")).to_have_count(4)
        expect(self.find(".edge.back")).to_have_count(1)
        self.find("#graph .row", "iadd").click()
        expect(self.find("#source .linked")).to_contain_text("sum + n")

    def test_a_pass_shows_its_change(self) -> None:
        self.open_text("fold.while", "x := 6;\nwrite x * 7")
        self.choose("Passes")
        expect(self.find("del", "x * 7")).to_be_visible()
        expect(self.find("ins", "42")).to_be_visible()

    def test_the_pool_is_linked_both_ways(self) -> None:
        self.open_text("text.while", 'write "hello"', "-O0")
        self.find("#details .link", "#").click()
        entry = self.find(".entry.current")
        expect(entry).to_contain_text(re.compile("String.*hello"))
        entry.locator(".kind .link").click()
        expect(entry).to_contain_text(re.compile("Utf8.*hello"))
        entry.locator(".users .link").click()
        entry.locator(".users .link").click()
        expect(self.find("#listing .current")).to_contain_text('ldc "hello"')

    def test_a_rejected_class_opens_at_the_mistake_with_both_paths(self) -> None:
        self.open(INPUTS / "Paths.j")
        expect(self.find("#listing .current.bad")).to_contain_text("ireturn")
        expect(self.find("#source .bad")).to_be_in_viewport()
        expect(self.find(".mistake")).to_contain_text("End")
        self.assertCountEqual(self.find(".path .stack").all_inner_texts(), ["int", "empty"])
        self.choose("Graph")
        for path in (".path0", ".path1"):
            expect(self.find(f".edge{path}")).to_have_count(2)

    def test_every_mistake_is_shown_and_only_the_chosen_one_has_marks(self) -> None:
        self.open(INPUTS / "Several.j")
        expect(self.find(".mistake h2")).to_contain_text(["larger", "twice", "fail in main"])
        expect(self.find("#source .path0 .number")).to_have_text(["8", "9", "10", "14"])
        self.find(".mistake", "twise").locator("h2 .link").click()
        expect(self.find(".chosen")).to_contain_text("Did you mean twice")
        expect(self.find("#listing .current.bad")).to_contain_text("twise")
        expect(self.find(".path0")).to_have_count(0)
        self.find("#source .line", "iload 2").click()
        expect(self.find("#listing .path0")).to_have_count(4)

    def test_a_class_of_javac_has_names_and_handlers(self) -> None:
        self.open_javac_class()
        self.find("#listing .row", "Integer.parseInt(Ljava/lang/String;)I").click()
        expect(self.find("#details")).to_contain_text("If it throws NumberFormatException")
        expect(self.find("#details .locals")).to_contain_text("2timeslong")

    def test_brainfuck_is_linked_command_by_command(self) -> None:
        self.open_text("echo.b", "é𝄞 +++ out: .", "-O0")
        self.find("#source [data-line]", ".").click()
        expect(self.find("#listing .linked", "invokestatic")).to_have_count(1)
        self.find("#listing .row", "ldc 3").click()
        expect(self.find("#source .linked")).to_have_text("+++")
        self.find("#source-head .choice", "WHILE").click()
        expect(self.find("#source .linked")).to_contain_text("mem[ptr] += 3")

    def test_hostile_text_stays_text(self) -> None:
        name = HOSTILE.replace("/", "").replace(" ", "")
        jasmin = f'.class {name.replace("=", "")}\n.method static m()V\nldc "{HOSTILE}"\niadd\n'
        for file, text in [
            (f"{name}&amp;@@title@@.while", f'write "{HOSTILE}" // {HOSTILE}'),
            ("hostile.b", f"{HOSTILE}."),
            ("hostile.j", f"{jasmin}return\n.end method\n"),
        ]:
            self.open_text(file, text)
            expect(self.find("h1")).to_have_text(file)
            expect(self.find("#source")).to_contain_text(HOSTILE)
            for tab in self.find("#views .choice").all():
                tab.click()
                expect(self.find("img, script")).to_have_count(2)

    def test_a_large_program_is_drawn_as_it_is_scrolled(self) -> None:
        self.open(FIXTURES / "mandelbrot.bf", "-O0")
        # It is five times as long as the well-known Mandelbrot.b, whose page must stay under 3 MB.
        self.assertLess(self.html.stat().st_size, 4_500_000)
        self.assertLess(self.find("#listing .row").count(), 1000)
        self.page.keyboard.press("End")
        expect(self.find("#listing .current")).to_be_in_viewport()
        expect(self.find("#listing .current")).to_contain_text("return")
        for level in ("-O2", "-Os"):
            self.choose(level)
            self.visit_every_view()

    def test_the_page_says_what_it_leaves_out(self) -> None:
        self.open_text("ifs.while", "read x;\n" + "if x then write x;\n" * 100, "-O0")
        self.find(".omissions summary").click()
        expect(self.find(".omissions li")).to_contain_text("graph")
        self.choose("Graph")
        expect(self.find("#graph")).to_contain_text("a graph is drawn for at most")

    def test_every_view_fits_a_phone(self) -> None:
        self.page.set_viewport_size({"width": 400, "height": 800})
        for file in (SUM, INPUTS / "Paths.j", FIXTURES / "hello.bf"):
            self.open(file)
            for pane in ("#source", "#listing", "#details"):
                expect(self.find(pane)).to_be_in_viewport()
            self.visit_every_view()
        self.open_javac_class()
        self.visit_every_view()

    def test_the_theme_follows_the_system_and_can_be_switched(self) -> None:
        self.page.emulate_media(color_scheme="dark")
        self.open(SUM)
        expect(self.find("body")).to_have_css("background-color", "rgb(22, 25, 30)")
        self.find("#theme").click()
        expect(self.find("body")).to_have_css("background-color", "rgb(255, 255, 255)")

    def test_a_class_without_code_and_a_bad_address_do_no_harm(self) -> None:
        self.open_text(
            "Empty.j", ".interface public Empty\n.method public abstract m()V\n.end method"
        )
        self.page.goto(f"{self.html.as_uri()}#level=x&view=y&at=9-9&line=99&entry=999")
        self.visit_every_view()

    def test_the_class_view_leads_to_handlers_and_lambdas(self) -> None:
        self.open_javac_class()
        self.choose("Class")
        expect(self.find(".declared tr", "Flags")).to_contain_text("public super")
        expect(self.find(".members tr", "BIG")).to_contain_text("static final")
        expect(self.find(".handler")).to_contain_text("NumberFormatException")
        self.find(".bootstraps tr", "metafactory").locator(".link", has_text="later at").click()
        expect(self.find("#listing .current")).to_contain_text("invokedynamic")
        self.page.keyboard.press("Enter")
        expect(self.find("#details")).to_contain_text("lambda$later$0, offset 0")

    def test_nothing_in_the_listing_is_cut_off(self) -> None:
        self.open_javac_class()
        cut_off = """[...document.querySelectorAll("#listing :is(.text, .chip)")].filter((it) =>
            it.scrollWidth > it.clientWidth + 1 ||
            it.getBoundingClientRect().right > listing.getBoundingClientRect().right
        ).map((it) => it.textContent)"""
        for width in (1280, 400):
            self.page.set_viewport_size({"width": width, "height": 800})
            self.assertEqual(self.page.evaluate(cut_off), [])

    def test_a_pane_is_resized_by_dragging_and_by_keys(self) -> None:
        self.open(SUM)
        self.find("#left-splitter").hover()
        self.page.mouse.down()
        self.page.mouse.move(640, 300)
        self.page.mouse.up()
        self.assertAlmostEqual(self.page.evaluate("left.offsetWidth"), 640, delta=2)
        self.find("#left-splitter").press("ArrowLeft")
        self.assertAlmostEqual(self.page.evaluate("left.offsetWidth"), 616, delta=2)
