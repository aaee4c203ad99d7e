"""Turns measurements into the tables and the chart of docs/benchmarks.md."""

import math
import re
from collections.abc import Iterable, Sequence
from html import escape

from measure import ROOT, Timing

PAGE = ROOT / "docs/benchmarks.md"
CHART = ROOT / "docs/benchmarks.svg"

# A section ends with a line that the chart is drawn from, so that a part can be rerun alone.
HEADLINE = re.compile(r"<!-- chart: (.*) = ([0-9.]+) -->")


def geometric_mean(values: Iterable[float]) -> float:
    logs = [math.log(value) for value in values]
    return math.exp(sum(logs) / len(logs))


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:#.3g}" if value >= 1 else f"{value:#.2g}"


def times(ratio: float) -> str:
    """A lost row is bold."""
    return f"{figure(ratio)}x" if ratio >= 1 else f"**{figure(ratio)}x**"


def milliseconds(timing: Timing) -> str:
    if math.isinf(timing.seconds):
        return "wrong"
    return ("" if timing.finished else "> ") + figure(timing.seconds * 1000)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    rule = ["---"] + ["--:"] * (len(header) - 1)
    return "".join(f"| {' | '.join(row)} |\n" for row in [header, rule, *rows])


def summary(ratios: Sequence[float]) -> str:
    return f"geometric mean {times(geometric_mean(ratios))}, least {times(min(ratios))}"


def headline(label: str, ratio: float) -> str:
    return f"\n<!-- chart: {label} = {ratio:.2f} -->\n"


def best_peer(row: dict[str, Timing]) -> Timing:
    return min((t for name, t in row.items() if not name.startswith(("hayfork", "floor"))),
               key=lambda t: t.seconds)


def lead(row: dict[str, Timing], ours: str = "hayfork") -> float:
    return best_peer(row).seconds / row[ours].seconds


def race_table(rows: dict[str, dict[str, Timing]]) -> str:
    """Milliseconds for each contender, and the lead over the best peer."""
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    return table(["ms", *names, "lead"], (
        [label, *(milliseconds(row[name]) if name in row else "" for name in names),
         ("" if best_peer(row).finished else "> ") + times(lead(row))]
        for label, row in rows.items()))


def store(section: str, text: str) -> None:
    begin, end = f"<!-- {section} -->\n", f"<!-- /{section} -->"
    page = next(path for path in PAGE.parent.glob("*.md") if begin in path.read_text())
    before, rest = page.read_text().split(begin)
    page.write_text(before + begin + text + rest[rest.index(end):])


def draw_chart() -> None:
    bars = [(label, float(ratio)) for label, ratio in HEADLINE.findall(PAGE.read_text())]
    left, width, top, step = 330, 400, 44, 26
    bottom = top + step * len(bars)
    decades = math.ceil(math.log10(max([10.0] + [ratio for _, ratio in bars])))

    def x(ratio: float) -> float:
        return left + width * max(math.log10(ratio), 0) / decades

    parts = ['<rect width="100%" height="100%" fill="white"/>',
             '<text x="12" y="24" font-weight="bold">'
             'hayfork: times faster than the fastest peer (log scale)</text>']
    for tick in (10 ** power for power in range(decades + 1)):
        parts.append(f'<path d="M{x(tick):.0f} {top - 4}V{bottom}" stroke="#ccc"/>'
                     f'<text x="{x(tick):.0f}" y="{bottom + 16}" text-anchor="middle" '
                     f'fill="#555">{tick:,}x</text>')
    for index, (label, ratio) in enumerate(bars):
        y = top + step * index
        parts.append(f'<text x="{left - 10}" y="{y + 14}" text-anchor="end">{escape(label)}</text>'
                     f'<rect x="{left}" y="{y}" width="{x(ratio) - left:.0f}" height="18" '
                     f'fill="#b7791f"/><text x="{x(ratio) + 6:.0f}" y="{y + 14}">'
                     f'{figure(ratio)}x</text>')
    CHART.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="{left + width + 60}" '
                     f'height="{bottom + 28}" font-family="sans-serif" font-size="13">\n'
                     + "\n".join(parts) + "\n</svg>\n")
