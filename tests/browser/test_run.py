"""Steps through recorded runs in headless Chromium. `test_page.py` says how to start it."""

from __future__ import annotations

from case import HOSTILE, INPUTS, PageCase
from playwright.sync_api import expect
from support import FIXTURES, ROOT


class RunTest(PageCase):
    def open_factorial(self) -> None:
        self.open(INPUTS / "factorial.while", "--run", stdin=b"4")

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)

    def move(self, title: str) -> None:
        self.page.get_by_label(title, exact=True).click()

    def run_to(self, instruction: str, number: int = 0) -> None:
        self.find("#listing .row", instruction).nth(number).click()
        self.find(".visits .link", "next time").click()

    def expect_stack(self, *values: str) -> None:
        expect(self.find("#details .pairs tr:last-child .datum")).to_have_text(list(values))

    def expect_calls(self, *calls: str) -> None:
        expect(self.find("#details .calls code")).to_have_text(list(calls))

    def test_a_recursion_is_stepped_into_over_and_out_of(self) -> None:
        self.open_factorial()
        expect(self.find("#source .now")).to_contain_text("read count")
        expect(self.find("#input")).to_have_text("4")
        expect(self.find("#source .line", "if n < 2").locator(".count")).to_have_text("10")
        expect(self.find("#listing .row", "imul").locator(".count")).to_have_text("6")

        self.run_to("imul")
        self.expect_stack("2", "1")
        self.run_to("ireturn")
        self.expect_calls("factorial(1)", "factorial(2)", "factorial(3)", "$program()")
        expect(self.find("#output")).to_have_text("1 2")
        self.press("ArrowRight", "ArrowRight", "o")
        self.expect_calls("factorial(3)", "$program()")
        self.expect_stack("3", "2")
        self.press("Shift+ArrowLeft")
        expect(self.find("#listing .now")).to_contain_text("invokestatic factorial")
        self.press("Shift+ArrowRight", "ArrowRight")
        expect(self.find("#details .pairs .changed")).to_have_text("6")

        self.find("#stepper .choice", "line").click()
        self.move("Forward")
        expect(self.find("#source .now")).to_contain_text("write table")
        expect(self.find(".cell-value")).to_have_text(["1", "2", "6", "0"])
        expect(self.find(".cell.changed .cell-index")).to_have_text("2")
        self.move("Forward")
        expect(self.find("#output .changed")).to_have_text("6")
        self.move("Forward, over calls")
        expect(self.find("#details .locals tr", "was 3")).to_have_text("2i4 was 3")
        self.move("Back")
        self.move("Back")
        expect(self.find("#output")).to_have_text("1 2")
        self.move("To the end")
        expect(self.find("#output")).to_have_text("1 2 6 24")
        expect(self.find("#details")).to_contain_text("ended normally")

    def test_objects_longs_and_a_caught_exception(self) -> None:
        self.open(INPUTS / "Account.j", "--run")
        self.press("ArrowRight", "ArrowRight", "ArrowRight")
        self.expect_stack("uninitialised", "uninitialised", "5000000007L")
        self.press("Shift+ArrowRight")
        self.expect_stack("Account #2")
        expect(self.find(".object .fields")).to_have_text("balance5000000007L")

        self.run_to("lastore")
        self.expect_stack("5000000007L", "long[3] #3", "1", "5000000007L")
        self.press("ArrowRight")
        expect(self.find(".cell-value")).to_have_text(["7L", "5000000007L", "7L"])

        self.run_to("ldiv")
        self.expect_stack("5000000007L", "0L")
        self.expect_calls("share(0L)", "main(String[0] #1)")
        expect(self.find("#details .bad")).to_contain_text("It throws ArithmeticException")
        self.press("ArrowRight")
        self.expect_stack("ArithmeticException: / by zero")
        self.expect_calls("main(String[0] #1)")
        expect(self.find("#output")).to_have_text("5000000007")
        expect(self.find(".failure")).to_have_count(0)

    def test_the_manual_s_way_to_a_swapped_isub(self) -> None:
        self.open(ROOT / "docs" / "Change.j", "--run")
        self.move("To the end")
        expect(self.find("#output")).to_have_text("-13")
        self.press("ArrowLeft", "ArrowLeft")
        expect(self.find("#output")).to_be_empty()
        expect(self.find("#details .changed")).to_have_text("-13")
        expect(self.find("#details .past .datum")).to_contain_text(["7", "20"])
        self.press("ArrowLeft", "ArrowLeft", "ArrowLeft")
        expect(self.find("#listing .now")).to_contain_text("price")

    def test_it_opens_at_an_uncaught_exception(self) -> None:
        source = "new(a[3]);\nfor i := 0 upto 5 do\n  a[i] := i * i"
        self.open_text("index.while", source, "--run")
        expect(self.find(".failure")).to_contain_text("line 3")
        expect(self.find("#listing .now.bad")).to_contain_text("iastore")
        self.expect_stack("int[3] #1", "3", "9")
        self.open_text("index.while", source, "--run", "--steps", "9")
        expect(self.find("#listing .current.bad")).to_contain_text("iastore")

    def test_a_small_matrix_is_shown_as_rows(self) -> None:
        self.open_text("grid.while", "new(g[2][2]);\ng[1][0] := 7", "--run")
        self.run_to("iastore")
        self.press("ArrowRight")
        expect(self.find(".matrix-row .cell-value")).to_have_text(["0", "0", "7", "0"])

    def test_a_run_that_was_stopped_says_so(self) -> None:
        self.open_text("loop.b", "+[>+<]", "--run", "--seconds", "2", "--steps", "500")
        expect(self.find(".remark")).to_contain_text("was stopped. Only the first 500 of its")
        self.find("#stepper input").fill("499")
        expect(self.find(".cell-index").first).to_have_text("1024")

    def test_a_step_has_an_address_and_other_levels_lead_back(self) -> None:
        self.open_factorial()
        self.press("ArrowRight")
        self.page.reload()
        self.expect_stack("4")
        self.choose("-O2")
        expect(self.find("#stepper")).to_contain_text("recorded at -O0")
        self.find("#stepper .link").click()
        self.expect_stack("4")

    def test_hostile_values_stay_text(self) -> None:
        self.open_text("hostile.while", f'write "{HOSTILE}"', "--run")
        self.press("ArrowRight")
        self.expect_stack(f'"{HOSTILE}"')
        self.move("To the end")
        expect(self.find("#output")).to_have_text(HOSTILE)
        expect(self.find("img, script")).to_have_count(2)

    def test_a_long_value_does_not_break_the_name_beside_it(self) -> None:
        store = f'ldc "{"word " * 30}"\nputstatic A/title Ljava/lang/String;\nreturn'
        main = f".method public static main([Ljava/lang/String;)V\n{store}\n.end method"
        self.open_text("A.j", f".class A\n.field static title Ljava/lang/String;\n{main}", "--run")
        self.move("To the end")
        count_lines = """cell => {
            const range = document.createRange();
            range.selectNodeContents(cell);
            return range.getClientRects().length;
        }"""
        self.assertEqual(self.find("#details .fields td", "title").evaluate(count_lines), 1)

    def test_a_run_fits_a_phone(self) -> None:
        self.page.set_viewport_size({"width": 400, "height": 800})
        self.open(FIXTURES / "hello.bf", "--run")
        self.move("Forward")
        for pane in ("#source .now", "#listing .now", "#details .pairs"):
            expect(self.find(pane)).to_be_in_viewport()
        self.visit_every_view()
