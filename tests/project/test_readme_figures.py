"""The README's figures are those of the tables that they come from."""

import re

from support import ROOT


def section(page, heading):
    text = (ROOT / page).read_text(encoding="utf-8")
    return text.split(f"\n## {heading}\n")[1].split("\n## ")[0]


def tables(page, heading):
    """Each as a list of rows, and each row as a mapping from the column's heading to its cell."""
    found = []
    for block in re.findall(r"(?:^\|.*\n)+", section(page, heading), re.MULTILINE):
        names, _, *rows = (line[1:-1].split("|") for line in block.splitlines())
        names = [name.strip() for name in names]
        found.append([dict(zip(names, map(str.strip, row), strict=True)) for row in rows])
    return found


def row(table, label):
    return next(one for one in table if next(iter(one.values())) == label)


def rate(cell):
    return f"{float(cell):.2f}"


def level_range(*studies):
    """Over every process and length. The summary rows, and the columns of peers, are left out."""
    rates = [
        float(cell)
        for table in studies
        for one in table
        for name, cell in one.items()
        if name.startswith("n = ") and not one["Process"].startswith(("Mean", "Most"))
    ]
    return f"{min(rates):.1%} to {max(rates):.1%}"


def innovation_test():
    page = "docs/validation/linearity.md"
    power = row(tables(page, "Power")[0], "Mean")
    peer = f"Teräsvirta's test, {rate(power['Teräsvirta, 2 lags'])}"
    return level_range(tables(page, "Level")[0]), rate(power["`innovation_test`"]), peer


def granger_test():
    page = "docs/validation/causes.md"
    power = row(tables(page, "Power")[0], "Mean")
    peers = f"tigramite's CMIknn, {rate(power['CMIknn'])}; the F test, {rate(power['F test'])}"
    level = level_range(*tables(page, "Level of the Granger test")[:2])
    return level, rate(power["`granger_test`"]), peers


def network_rows(panels):
    """Ours, and that of PCMCI."""
    table = tables("docs/performance.md", "Granger network")[0]
    start = table.index(row(table, panels))
    return table[start], next(one for one in table[start:] if one["Method"] == "PCMCI, ParCorr")


def granger_network():
    ours, peer = network_rows("30 mixed, 10 series of 250")
    false = f"{float(ours['False']):.0%} of the links found"
    return false, ours["Found"], f"tigramite's linear PCMCI, {peer['Found']}"


def change_test():
    page = "docs/validation/change.md"
    power = row(tables(page, "Power and dates")[0], "a slope of 0.4 begins")
    peer = f"sup-F at the true lag, {rate(power['sup-F'])}"
    return level_range(tables(page, "Level")[0]), rate(power["Power"]), peer


def test_the_table_of_level_and_power():
    (table,) = tables("README.md", "Level, power and speed")
    shown = {re.search(r"`(\w+)`", one.pop("Call"))[1]: tuple(one.values()) for one in table}
    studies = innovation_test, granger_test, granger_network, change_test
    assert shown == {study.__name__: study() for study in studies}


def test_the_speed():
    sieve = row(tables("docs/performance.md", "Beside R")[0], "Sieve test, n = 347")
    _, pcmci = network_rows("3 mixed, 50 series of 1,000")
    shown = re.findall(r"([\d,.]+)\s+times", section("README.md", "Level, power and speed"))
    assert shown == [sieve["Ratio"], pcmci["Over ours"]]
