"""Signs that a file was read with the wrong options, and what to tell the caller."""

import re

# 1.5, "1,5", "1 234.5", "-2e-3", "$3", "4%".
_SPELLED_NUMBER = re.compile(
    r"\s*[-+(\u2212]?[$€£]?\s?[.,]?\d[\d.,'\s]*([eE][-+]?\d+)?\s?[%$€£)]?\s*"
)
_MONTH = r"(jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
# 31/01/2020, 2020.1.31, 01/2020, 2020Q1, 2020-W05, 20200131, 31 Jan 2020, January 31, 2020.
SPELLED_DATE = re.compile(
    r"\d{1,4}[-/. ]+\d{1,2}[-/. ]+\d{1,4}(\b|T)|\d{1,2}[-/.]\d{4}$|\d{4}[-/.:]\d{1,2}$"
    r"|\d{4}[-/.:_ ]?[qmwhs]\d|(q\d|\dq)[-/._ ]?\d{4}"
    r"|(1[89]|2[01])\d{4}(\d\d(T.*)?)?$|\d{1,2}:\d\d"
    rf"|(\w+,? )?(\d{{1,4}}(st|nd|rd|th|\.)?[- /]?{_MONTH}|{_MONTH}[- /]?\d)",
    re.IGNORECASE,
)
# A year anywhere in a label, or a quarter such as 1Q60.
_HAS_YEAR = re.compile(r"(?<![\d.])(1[6-9]|2[01])\d\d(?!\d)|^\dQ\d\d$", re.IGNORECASE)
_BARE_NUMBER = re.compile(r"\d+(\.\d+)?")
_SEPARATORS = ";\t|"
FILE_OPTIONS = "if it comes from a file, check the reader's separator and title rows"


def wrong_separator(text: str) -> str | None:
    """The cause and the remedy, if the text seems to be several fields of a line."""
    found = [mark for mark in _SEPARATORS if mark in text.strip()]
    if not found or not any(character.isdigit() for character in text):
        return None
    return (
        f"{text!r} looks like a line of a file that was read with the wrong separator; read it "
        f"with the separator {found[0]!r}, and say so if it has decimal commas"
    )


def mention_years(texts: list[str]) -> bool:
    """Whether the first labels of an index may be dates in a form that is not known here."""
    return bool(texts) and all(map(_HAS_YEAR.search, texts))


def look_like_dates(texts: list[str]) -> bool:
    """Of the first strings of a column, which could be values too."""
    if not texts or wrong_separator(texts[0]) or all(map(_BARE_NUMBER.fullmatch, texts)):
        return False
    return all(map(SPELLED_DATE.match, texts))


def spelled_numbers(texts: list[str]) -> str | None:
    """The cause and the remedy, if most of the texts spell numbers."""
    spelled = [text for text in texts if _SPELLED_NUMBER.fullmatch(text)]
    if not spelled or 2 * len(spelled) < len(texts):
        return None
    stray = next((text for text in texts if not _SPELLED_NUMBER.fullmatch(text)), None)
    beside = ""
    if stray is not None:
        beside = (
            f", beside {stray!r}, which may be a title or header row to skip, or a mark of a "
            "missing value to declare to the file's reader"
        )
    return (
        f"strings that spell numbers, such as {spelled[0]!r}{beside}; convert them with float() or "
        "pandas.to_numeric (decimal=',' in read_csv reads a decimal comma, and thousands= a mark "
        "between thousands)"
    )
