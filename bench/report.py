"""Turns measurements into the tables and the chart of docs/benchmarks.md."""

import math
import re
from collections.abc import Collection, Iterable, Sequence
from html import escape

from measure import ROOT, Timing

PAGE = ROOT / "docs/benchmarks.md"
CHART = ROOT / "docs/benchmarks.svg"

# A section ends with a line that the chart is drawn from, so that a part can be rerun alone.
HEADLINE = re.compile(r"<!-- chart: (.*) \| (.*) = ([0-9.]+) -->")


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


def headline(label: str, peer: str, ratio: float) -> str:
    return f"\n<!-- chart: {label} | {peer} = {ratio:.2f} -->\n"


def name_of_best_peer(row: dict[str, Timing]) -> str:
    return min((name for name in row if not name.startswith(("hayfork", "floor"))),
               key=lambda name: row[name].seconds)


def best_peer(row: dict[str, Timing]) -> Timing:
    return row[name_of_best_peer(row)]


def lead(row: dict[str, Timing], ours: str = "hayfork") -> float:
    return best_peer(row).seconds / row[ours].seconds


def race_headline(label: str, rows: Collection[dict[str, Timing]]) -> str:
    """It names each peer that was the fastest in some row."""
    return headline(label, ", ".join(dict.fromkeys(map(name_of_best_peer, rows))),
                    geometric_mean(map(lead, rows)))


def shown_lead(row: dict[str, Timing]) -> str:
    """Over a peer that was stopped, the lead is a lower bound."""
    return ("" if best_peer(row).finished else "> ") + times(lead(row))


def race_cell(row: dict[str, Timing]) -> str:
    """hayfork's milliseconds, and its lead over the best peer."""
    return f"{milliseconds(row['hayfork'])} ({shown_lead(row)} {name_of_best_peer(row)})"


def race_table(rows: dict[str, dict[str, Timing]]) -> str:
    """Milliseconds for each contender, and the lead over the best peer."""
    names = list(dict.fromkeys(name for row in rows.values() for name in row))
    return table(["ms", *names, "lead"], (
        [label, *(milliseconds(row[name]) if name in row else "" for name in names),
         shown_lead(row)]
        for label, row in rows.items()))


def stored(section: str) -> str:
    return PAGE.read_text().split(f"<!-- {section} -->\n")[1].split(f"<!-- /{section} -->")[0]


def store(section: str, text: str) -> None:
    begin, end = f"<!-- {section} -->\n", f"<!-- /{section} -->"
    page = next(path for path in PAGE.parent.glob("*.md") if begin in path.read_text())
    before, rest = page.read_text().split(begin)
    page.write_text(before + begin + text + rest[rest.index(end):])


def draw_chart() -> None:
    """The bars start at 1x, so that of a lost row points to the left."""
    bars = sorted(((label, peer, float(ratio))
                   for label, peer, ratio in HEADLINE.findall(PAGE.read_text())),
                  key=lambda bar: (bar[0].split(":")[0], -bar[2]))
    left, one, width, top, step = 325, 585, 250, 66, 24
    bottom = top + step * len(bars)
    decades = math.ceil(math.log10(max([10.0] + [ratio for _, _, ratio in bars])))

    def x(ratio: float) -> float:
        return one + width * math.log10(ratio) / decades

    parts = ['<rect width="100%" height="100%" fill="white"/>',
             '<g font-weight="bold"><text x="12" y="24">'
             "hayfork's speed, as a multiple of the fastest peer's (log scale)</text>"
             f'<text x="12" y="52">Job</text><text x="{left}" y="52">Peer</text></g>']
    for tick in (10 ** power for power in range(decades + 1)):
        parts.append(f'<path d="M{x(tick):.0f} {top - 4}V{bottom}" stroke="#ccc"/>'
                     f'<text x="{x(tick):.0f}" y="{bottom + 16}" text-anchor="middle" '
                     f'fill="#555">{tick:,}x</text>')
    for index, (label, peer, ratio) in enumerate(bars):
        y, (start, end) = top + step * index, sorted((one, x(ratio)))
        parts.append(f'<text x="12" y="{y + 14}">{escape(label)}</text>'
                     f'<text x="{left}" y="{y + 14}" fill="#555">{escape(peer)}</text>'
                     f'<rect x="{start:.0f}" y="{y}" width="{end - start:.0f}" height="18" '
                     f'fill="{"#b7791f" if ratio >= 1 else "#a33"}"/>'
                     f'<text x="{end + 6:.0f}" y="{y + 14}">{figure(ratio)}x</text>')
    CHART.write_text(f'<svg xmlns="http://www.w3.org/2000/svg" width="{one + width + 50}" '
                     f'height="{bottom + 28}" font-family="sans-serif" font-size="13">\n'
                     + "\n".join(parts) + "\n</svg>\n")
