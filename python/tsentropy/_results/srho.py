"""The result of `srho`."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .._base.optional import require
from .._base.types import Floats, Integers, Settings
from .printable import Printable
from .record import DERIVED, Record
from .time_facts import TimeFacts

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SrhoResult(TimeFacts, Record, Printable):
    """S_rho by lag, as `srho` returns it.

    Attributes
    ----------
    lags, statistic
        The lags, and S_rho at each.
    n
        The number of observations used; of two series, the fewer.
    n_missing, n_segments
        The steps without a value, in both series together, and the number of segments.
    name, series_names
        The name of the series, if it had one; and for two, what the printout calls x and y.
    notes
        How the time axis was read, where that needs saying.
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
    series_names: tuple[str, str] | None = field(default=None, metadata=DERIVED)

    def to_frame(self) -> "pandas.DataFrame":
        """A pandas DataFrame indexed by lag."""
        require("pandas", "to_frame")
        import pandas

        return pandas.DataFrame({"lag": self.lags, "statistic": self.statistic}).set_index("lag")
