"""A row of any table of the BDS family's papers, simulated."""

import warnings

import tsentropy as te
from studies import tables_diks, tables_genest
from studies.cells import published

TABLES = tables_diks.TABLES | tables_genest.TABLES


def simulate(table, row, runs):
    """Our figures for a row, their standard errors, and which miss the published ones."""
    with warnings.catch_warnings():
        # Empty counts are expected at small epsilons; the papers drop those replicates too.
        warnings.simplefilter("ignore", te.exceptions.UndefinedStatisticWarning)
        # The papers measure the tests where they lose their level too.
        warnings.simplefilter("ignore", te.exceptions.LevelWarning)
        warnings.simplefilter("ignore", te.exceptions.StationarityWarning)
        cells = TABLES[table](row, runs)
    return cells.ours, cells.error, cells.misses(published()[table][1][row])
