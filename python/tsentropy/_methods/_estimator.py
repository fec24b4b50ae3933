"""The options of the estimator of S_rho, which three functions share."""

from dataclasses import dataclass

from .. import _core
from .._base.choices import Method, Selector
from .._base.types import Settings
from .._input import arguments
from .._results import Bandwidth


@dataclass(kw_only=True)
class Estimator:
    max_lag: int | None
    bandwidth: Selector | Bandwidth
    diagonal: bool
    method: Method
    tol: float
    categorical: bool
    stationary: bool
    normalize: bool

    def __post_init__(self) -> None:
        if not isinstance(self.bandwidth, str | Bandwidth):
            wanted = "a selector's name or a tsentropy.Bandwidth"
            raise arguments.wrong_type("bandwidth", wanted, self.bandwidth)
        self.max_lag = arguments.optional_count("max_lag", self.max_lag)
        self.diagonal = arguments.flag("diagonal", self.diagonal)
        self.method = arguments.text("method", self.method)
        self.tol = arguments.real("tol", self.tol)
        self.stationary = arguments.flag("stationary", self.stationary)
        self.normalize = arguments.flag("normalize", self.normalize)

    def settings(self, **more: object) -> Settings:
        return vars(self) | more

    def in_crate(self) -> _core.SrhoOptions:
        return _core.SrhoOptions(
            max_lag=self.max_lag,
            bandwidth=_bandwidth_in_crate(self.bandwidth),
            diagonal=self.diagonal,
            method=self.method,
            tol=self.tol,
            stationary=self.stationary,
            normalize=self.normalize,
        )


def _bandwidth_in_crate(bandwidth: Selector | Bandwidth) -> Selector | _core.Bandwidth:
    if not isinstance(bandwidth, Bandwidth):
        return bandwidth
    covariance = None if bandwidth.H is None else bandwidth.H.tolist()
    return _core.Bandwidth(h_x=bandwidth.h_x, h_y=bandwidth.h_y, covariance=covariance)
