"""The result of `srho`."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from .._base.optional import require
from .._base.types import Floats, Integers, Settings
from .printable import Printable
from .record import Record

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoResult(Record, Printable):
    """S_rho by lag, as `srho` returns it.

    Attributes
    ----------
    lags, statistic
        The lags, and S_rho at each.
    n
        The number of observations used.
    name
        The name of the series, if it had one.
    settings
        The options of the estimator.

    Examples
    --------
    >>> te.srho(te.datasets.lynx(), max_lag=3).to_dict()["lags"]
    [1, 2, 3]
    """

    lags: Integers
    statistic: Floats
    n: int
    name: str | None
    settings: Settings

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame indexed by lag."""
        require("pandas", "to_frame")
        import pandas

        return pandas.DataFrame({"lag": self.lags, "statistic": self.statistic}).set_index("lag")
