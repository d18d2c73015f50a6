"""A bar chart of run times as SVG, on its own background so that it suits light and dark pages."""

from __future__ import annotations

from html import escape

COLOURS = ["#1f6feb", "#8c959f", "#d0d7de"]
WIDTH, LEFT, RIGHT, TOP = 720, 140, 130, 44
BAR, GAP = 16, 12


def text(x: float, y: float, words: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(words)}</text>'


def bars(results: dict[str, dict[str, float]], names: list[str]) -> str:
    """A group of bars for each program, with one for each of `names` that has a time."""
    longest = max(times.get(name, 0) for times in results.values() for name in names)
    title = "Seconds for the whole process (shorter is better)"
    shapes = [text(LEFT, 26, title, 'font-size="14" font-weight="bold"')]
    y = TOP
    for program, times in results.items():
        shapes.append(text(LEFT - 10, y + 12, program, 'text-anchor="end"'))
        for name, colour in zip(names, COLOURS, strict=True):
            if name in times:
                length = (WIDTH - LEFT - RIGHT) * times[name] / longest
                size = f'width="{length:.1f}" height="{BAR - 2}"'
                shapes.append(f'<rect x="{LEFT}" y="{y}" {size} fill="{colour}"/>')
                shapes.append(text(LEFT + length + 6, y + 11, f"{times[name]:.2f} {name}"))
                y += BAR
        y += GAP
    head = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{y}" role="img" '
        f'viewBox="0 0 {WIDTH} {y}" font-family="sans-serif" font-size="12" fill="#1f2328">'
    )
    background = f'<rect width="{WIDTH}" height="{y}" rx="6" fill="#ffffff"/>'
    return "\n".join([head, f"<title>{title}</title>", background, *shapes, "</svg>\n"])
