"""Four classic series, with the values that R's ``datasets`` package gives them."""

from . import _core
from ._base.types import Floats

__all__ = ["airline", "lynx", "nile", "sunspots"]


def lynx() -> Floats:
    """Lynx trapped each year in the Mackenzie River district of Canada, 1821 to 1934.

    From Campbell and Walker (1977), as reprinted by Brockwell and Davis (1991). It is usually
    modelled in logarithms.

    Examples
    --------
    >>> te.datasets.lynx()[:3]
    array([269., 321., 585.])
    """
    return _core.dataset("lynx")


def sunspots() -> Floats:
    """Yearly sunspot numbers, 1700 to 1988.

    From the Royal Observatory of Belgium's series (WDC-SILSO), as reprinted by Tong (1996).

    Examples
    --------
    >>> len(te.datasets.sunspots())
    289
    """
    return _core.dataset("sunspots")


def airline() -> Floats:
    """International airline passengers each month in thousands, January 1949 to December 1960.

    Series G of Box, Jenkins and Reinsel (1976).

    Examples
    --------
    >>> te.datasets.airline()[:3]
    array([112., 118., 132.])
    """
    return _core.dataset("airline")


def nile() -> Floats:
    """The yearly flow of the Nile at Aswan in 10⁸ m³, 1871 to 1970.

    From Cobb (1978). It falls after 1898.

    Examples
    --------
    >>> te.datasets.nile()[:3]
    array([1120., 1160.,  963.])
    """
    return _core.dataset("nile")
