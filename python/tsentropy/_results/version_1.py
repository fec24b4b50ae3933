"""What pickles of format version 1 lack, or name differently. Nothing is ever added here."""

from .._base.types import Settings

# The modules that they name, and whose classes are now exported by `_results`.
MODULES = ("tsentropy._autoregression", "tsentropy._bandwidth", "tsentropy._panel")

TITLES = {
    "independence_test": "Entropy test of independence",
    "nonlinearity_test": "Entropy test of linearity",
    "bds_test": "BDS test of independence",
    "delta_test": "Delta test of independence",
    "delta_linearity_test": "Delta test of linearity",
    "redundancy_test": "Redundancy test of independence",
    "arch_copula_test": "ARCH copula test of independence",
    "rank_bds_test": "Rank BDS test of independence",
}
_SYMBOLS = {
    "independence_test": "S_rho",
    "bds_test": "z",
    "delta_test": "delta",
    "delta_linearity_test": "mu",
    "redundancy_test": "R",
    "arch_copula_test": "ARCH copula",
}
_NONLINEARITY_SYMBOLS = {"trho": "T_rho", "excess": "excess"}


def title(test: str) -> str:
    return TITLES.get(test, test)


def symbol(test: str, settings: Settings) -> str:
    if test == "nonlinearity_test":
        return _NONLINEARITY_SYMBOLS.get(settings.get("statistic", ""), "S_rho")
    return _SYMBOLS.get(test, "statistic")
