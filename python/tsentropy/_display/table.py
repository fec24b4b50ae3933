"""A titled table with notes, as text of at most 80 columns or as HTML."""

import html
import math
import textwrap
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

WIDTH = 80
# A longer table shows its head and tail.
_MOST_ROWS = 60


def number(value: float) -> str:
    """Four significant digits."""
    return "-" if math.isnan(value) else f"{value:#.4g}".rstrip(".")


def numbers(values: Sequence[float]) -> list[str]:
    """A column with its decimal points in line, unless its values are very large or small."""
    largest = max((abs(value) for value in values if math.isfinite(value)), default=0.0)
    if not 1e-3 <= largest < 1e6:
        return ["-" if math.isnan(value) else f"{value:.3e}" for value in values]
    decimals = max(1, 3 - math.floor(math.log10(largest)))
    return ["-" if math.isnan(value) else f"{value:.{decimals}f}" for value in values]


def pvalue(value: float) -> str:
    if math.isnan(value):
        return "-"
    if value < 1e-300:
        return "<1e-300"
    return f"{value:.3f}" if value >= 0.001 else f"{value:.1e}"


def listing(items: Iterable[object], most: int = 20) -> str:
    texts = [str(item) for item in items]
    more = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + more


def clipped(text: str, width: int) -> str:
    text = " ".join(text.split())
    return text if len(text) <= width else text[: width - 3] + "..."


def room_beside(columns: Mapping[str, Sequence[str]]) -> int:
    """The width that these columns leave for one more."""
    widths = [max(map(len, [heading, *cells])) for heading, cells in columns.items()]
    return WIDTH - sum(widths) - 2 * len(widths)


def _wrapped(paragraphs: Iterable[str]) -> list[str]:
    return [line for paragraph in paragraphs for line in textwrap.wrap(paragraph, WIDTH)]


@dataclass(frozen=True)
class Table:
    title: str
    preface: Sequence[str]
    columns: Mapping[str, Sequence[str]]
    notes: Sequence[str] = ()

    def _rows(self) -> list[Sequence[str]]:
        rows: list[Sequence[str]] = list(zip(*self.columns.values(), strict=True))
        if len(rows) > _MOST_ROWS:
            rows[_MOST_ROWS - 20 : -10] = [["..."] * len(self.columns)]
        return rows

    def text(self) -> str:
        rows = [list(self.columns), *self._rows()]
        widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
        body = ["  ".join(map(str.rjust, row, widths)).rstrip() for row in rows]
        rule = "-" * (sum(widths) + 2 * len(widths) - 2)
        head = _wrapped([self.title, *self.preface])
        return "\n".join([*head, rule, body[0], rule, *body[1:], rule, *_wrapped(self.notes)])

    def html(self) -> str:
        def tagged(tag: str, texts: Iterable[str]) -> str:
            return "".join(f"<{tag}>{html.escape(text)}</{tag}>" for text in texts)

        body = "".join(f"<tr>{tagged('td', row)}</tr>" for row in self._rows())
        head = f"<thead><tr>{tagged('th', self.columns)}</tr></thead>"
        above = tagged("strong", [self.title]) + tagged("p", self.preface)
        below = tagged("p", self.notes)
        return f"<div>{above}<table>{head}<tbody>{body}</tbody></table>{below}</div>"
