#!/usr/bin/env python3
"""Write fixtures/mandelbrot.bf, and the picture that it must draw.

The program iterates z := z*z + c in fixed point. A number is five hexadecimal digits in two's
complement, one to a cell and the lowest first, so that a product of digits with its carries just
fits in 8 bits. The picture comes from the same arithmetic on Python's integers, not from running
the program.
"""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

# The running time grows with each of these. None may pass 255.
COLUMNS, ROWS, MAX_ITERATIONS = 79, 35, 100

BASE, DIGITS, FRACTION_DIGITS = 16, 5, 3
ONE = BASE**FRACTION_DIGITS
STEP_X, STEP_Y = round(2.9 * ONE / (COLUMNS - 1)), round(2.4 * ONE / (ROWS - 1))
LEFT, TOP = round(-2.15 * ONE), -STEP_Y * (ROWS // 2)

# By the number of iterations that a point survives; the last also stands for any more.
SHADES = "    ..,,::;;--==++++****"
INSIDE = "#"

Cell = int
Number = list[Cell]


class Tape:
    """Writes commands for cells at fixed places. Scratch cells are 0 between operations."""

    def __init__(self) -> None:
        self.code = ""
        self.pointer = 0
        self.size = 0
        self.spare, self.total, self.room, self.room_flag, self.zero = self.cells(5)

    def cells(self, count: int) -> list[Cell]:
        self.size += count
        return list(range(self.size - count, self.size))

    def at(self, cell: Cell, commands: str) -> None:
        self.code += ">" * (cell - self.pointer) + "<" * (self.pointer - cell) + commands
        self.pointer = cell

    def add(self, cell: Cell, amount: int) -> None:
        if amount:
            self.at(cell, "+" * amount + "-" * -amount)

    def clear(self, *cells: Cell) -> None:
        for cell in cells:
            self.at(cell, "[-]")

    @contextmanager
    def loop(self, cell: Cell) -> Iterator[None]:
        self.at(cell, "[")
        yield
        self.at(cell, "]")

    @contextmanager
    def count_down(self, cell: Cell) -> Iterator[None]:
        with self.loop(cell):
            self.add(cell, -1)
            yield

    @contextmanager
    def if_no_room(self) -> Iterator[None]:
        """Tests `room` without copying it: the two paths part by one cell and meet at `zero`."""
        self.at(self.room, ">+<[>-]>[-")
        self.pointer = self.room_flag
        yield
        self.at(self.zero, "]")

    def move(self, source: Cell, *targets: Cell) -> None:
        with self.count_down(source):
            for target in targets:
                self.add(target, 1)

    def add_cell(self, target: Cell, source: Cell, factor: int = 1) -> None:
        with self.count_down(source):
            self.add(target, factor)
            self.add(self.spare, 1)
        self.move(self.spare, source)

    def carry(self, digit: Cell, into: Cell | None) -> None:
        """Leaves the digit below BASE, and adds what it overflowed by to `into`."""
        self.move(digit, self.total)
        self.add(self.room, BASE)
        with self.count_down(self.total):
            self.add(self.room, -1)
            with self.if_no_room():
                self.add(self.room, BASE)
                if into is not None:
                    self.add(into, 1)
        self.add(digit, BASE)
        with self.count_down(self.room):
            self.add(digit, -1)


class Calculator(Tape):
    """Arithmetic on numbers of several cells."""

    def __init__(self) -> None:
        super().__init__()
        self.factor, self.sign = self.cells(2)
        self.product = self.cells(FRACTION_DIGITS + DIGITS)
        self.magnitude = self.cells(DIGITS)

    def normalise(self, number: Number) -> None:
        for digit, higher in pairwise(number):
            self.carry(digit, higher)
        self.carry(number[-1], None)

    def add_constant(self, number: Number, value: int) -> None:
        for place, digit in enumerate(number):
            self.add(digit, value // BASE**place % BASE)
        self.normalise(number)

    def add_numbers(self, number: Number, plus: list[Number], minus: list[Number]) -> None:
        """Subtracts by adding the complement of each digit, and one."""
        self.add(number[0], len(minus))
        for place, digit in enumerate(number):
            self.add(digit, (BASE - 1) * len(minus))
            for terms, factor in ((plus, 1), (minus, -1)):
                for term in terms:
                    self.add_cell(digit, term[place], factor)
        self.normalise(number)

    @contextmanager
    def if_negative(self, number: Number) -> Iterator[None]:
        self.add_cell(self.factor, number[-1])
        self.add(self.factor, BASE // 2)
        self.carry(self.factor, self.sign)
        self.clear(self.factor)
        with self.count_down(self.sign):
            yield

    def square(self, result: Number, number: Number) -> None:
        """Long multiplication, truncated; `result` must be 0."""
        for copy, digit in zip(self.magnitude, number, strict=False):
            self.add_cell(copy, digit)
        with self.if_negative(number):
            self.clear(*self.magnitude)
            self.add_numbers(self.magnitude, [], [number])
        for place, digit in enumerate(self.magnitude):
            columns = self.product[place : place + DIGITS + 1]
            self.add_cell(self.factor, digit)
            with self.count_down(self.factor):
                for column, other in zip(columns, self.magnitude, strict=False):
                    self.add_cell(column, other)
            self.normalise(columns)
        self.clear(*self.magnitude, *self.product[:FRACTION_DIGITS])
        for digit, column in zip(result, self.product[FRACTION_DIGITS:], strict=False):
            self.move(column, digit)


class Mandelbrot(Calculator):
    def __init__(self) -> None:
        super().__init__()
        self.x, self.y, self.xx, self.yy, self.cx, self.cy = (self.cells(DIGITS) for _ in range(6))
        self.escaped, self.tries, self.survived, self.shade, self.column, self.row = self.cells(6)

    def picture(self) -> None:
        self.add_constant(self.cy, TOP)
        self.add(self.row, ROWS)
        with self.count_down(self.row):
            self.clear(*self.cx)
            self.add_constant(self.cx, LEFT)
            self.add(self.column, COLUMNS)
            with self.count_down(self.column):
                self.point()
                self.add_constant(self.cx, STEP_X)
            self.add(self.shade, ord("\n"))
            self.at(self.shade, ".[-]")
            self.add_constant(self.cy, STEP_Y)

    def point(self) -> None:
        self.add(self.tries, MAX_ITERATIONS)
        with self.count_down(self.tries):
            self.iterate()
        self.clear(*self.x, *self.y)
        self.add(self.shade, ord(INSIDE))
        with self.count_down(self.escaped):
            self.add(self.shade, ord(SHADES[0]) - ord(INSIDE))
            self.darken(SHADES)
        self.clear(self.survived)
        self.at(self.shade, ".[-]")

    def iterate(self) -> None:
        """One step, which gets 2xy from squares alone: (x + y)^2 - x^2 - y^2."""
        x, y, xx, yy = self.x, self.y, self.xx, self.yy
        self.square(xx, x)
        self.square(yy, y)
        for x_digit, y_digit in zip(x, y, strict=False):
            self.move(y_digit, x_digit)
        self.normalise(x)
        self.square(y, x)
        self.add_numbers(y, [self.cy], [xx, yy])
        self.clear(*x)
        self.add_numbers(x, [xx, self.cx], [yy])

        self.add_numbers(xx, [yy], [])
        self.add_constant(xx, -4 * ONE)
        self.add(self.escaped, 1)
        with self.if_negative(xx):
            self.add(self.escaped, -1)
            self.add(self.survived, 1)
        self.clear(*xx, *yy)
        self.add_cell(self.factor, self.escaped)
        with self.count_down(self.factor):
            self.clear(self.tries)

    def darken(self, shades: str) -> None:
        """Goes one shade on for each iteration survived, and uses the count up."""
        if len(shades) == 1:
            self.clear(self.survived)
            return
        with self.count_down(self.survived):
            self.add(self.shade, ord(shades[1]) - ord(shades[0]))
            self.darken(shades[1:])


def expected_shade(cx: int, cy: int) -> str:
    x = y = 0
    for survived in range(MAX_ITERATIONS):
        xx, yy = x * x // ONE, y * y // ONE
        if xx + yy >= 4 * ONE:
            return SHADES[min(survived, len(SHADES) - 1)]
        x, y = xx - yy + cx, (x + y) ** 2 // ONE - xx - yy + cy
    return INSIDE


def expected_row(row: int) -> str:
    cy = TOP + row * STEP_Y
    return "".join(expected_shade(LEFT + column * STEP_X, cy) for column in range(COLUMNS))


def main() -> None:
    program = Mandelbrot()
    program.picture()
    title = "Draws the Mandelbrot set; generated by the script make_mandelbrot"
    code = textwrap.wrap(program.code, 100, break_on_hyphens=False)
    picture = [expected_row(row) for row in range(ROWS)]
    fixtures = Path(__file__).resolve().parent.parent / "fixtures"
    for name, lines in (("mandelbrot.bf", [title, "", *code]), ("mandelbrot.out", picture)):
        (fixtures / name).write_bytes("".join(f"{line}\n" for line in lines).encode())


if __name__ == "__main__":
    main()
