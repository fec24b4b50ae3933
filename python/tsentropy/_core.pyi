from collections.abc import Callable, Sequence
from types import GenericAlias
from typing import Any, Generic, TypeVar, final

from ._base.choices import (
    Adjustment,
    Alternative,
    AnnealingCost,
    ArMethod,
    ChangePart,
    Convention,
    Distribution,
    Marginal,
    Method,
    Moment,
    NonlinearityStatistic,
    RankStatistic,
    Selector,
    Tail,
    Ties,
)
from ._base.types import (
    EffectRow,
    Floats,
    FoundChange,
    Integers,
    NetworkRow,
    Pair,
    Report,
    Rows,
    TargetTests,
)
from .exceptions import OutlierWarning, TsentropyWarning

_Product = TypeVar("_Product", covariant=True)

VERSION: str
MAX_LENGTH: int
MAX_NETWORK_CELLS: int
MAX_NETWORK_SERIES: int
MAX_REPLICATES: int
MAX_WORKERS: int
MIN_NETWORK_LENGTH: int
PRINTOUT_LEVEL: float
PRINTOUT_WIDTH: int

# What a call is given.

@final
class Series:
    def __new__(
        cls,
        values: Floats,
        *,
        categorical: bool,
        times: Integers | None,
        lengths: Sequence[int],
        name: str | None,
    ) -> Series: ...
    def without_season(self, periods: Sequence[float], run: Run) -> Series: ...
    def clear_season(self, periods: Sequence[float]) -> list[float]: ...
    def require_unbroken(self, method: str) -> None: ...
    def outlier_warning(self, role: str, rows: Rows) -> OutlierWarning | None: ...

def merge_float_noise(values: Floats) -> None: ...

@final
class Run:
    def __new__(cls, *, workers: int | None, kernel: str | None, monitor: Report) -> Run: ...
    @property
    def monitor(self) -> Report: ...

@final
class Null:
    @staticmethod
    def named(name: str) -> Null: ...
    @staticmethod
    def supplied(rows: Floats) -> Null: ...
    @staticmethod
    def function() -> Null: ...

@final
class Resampling:
    def __new__(
        cls, *, seed: int, n_resamples: int, null: Null | None, ties: Ties
    ) -> Resampling: ...

@final
class Bandwidth:
    def __new__(
        cls, *, h_x: float, h_y: float | None, covariance: list[list[float]] | None
    ) -> Bandwidth: ...
    @property
    def h_x(self) -> float: ...
    @property
    def h_y(self) -> float | None: ...
    @property
    def covariance(self) -> list[list[float]] | None: ...

@final
class SrhoOptions:
    def __new__(
        cls,
        *,
        max_lag: int | None,
        bandwidth: Selector | Bandwidth,
        diagonal: bool,
        method: Method,
        tol: float,
        stationary: bool,
        normalize: bool,
    ) -> SrhoOptions: ...

# The Granger network.

@final
class NetworkOutcome:
    @property
    def pvalue(self) -> Floats: ...
    @property
    def links(self) -> list[Pair]: ...
    @property
    def same_time(self) -> list[Pair]: ...
    @property
    def n(self) -> int: ...
    @property
    def max_lag(self) -> int: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def warnings(self) -> list[TsentropyWarning]: ...

@final
class Network:
    def __new__(
        cls,
        series: Sequence[Series],
        *,
        max_lag: int | None,
        alpha: float,
        moment: str | None,
        sources: Sequence[int] | None,
        targets: Sequence[int] | None,
    ) -> Network: ...
    def run(self, run: Run) -> NetworkOutcome: ...
    def targets(self, run: Run) -> list[int]: ...
    def choose_lag(self, targets: Sequence[int], run: Run) -> int: ...
    def test(self, max_lag: int, targets: Sequence[int], run: Run) -> list[TargetTests]: ...
    def conclude(self, max_lag: int, tests: Sequence[TargetTests], run: Run) -> NetworkOutcome: ...

def explain(
    *, max_lag: int | None, lags: list[int] | None, confidence_level: float
) -> Job[tuple[dict[str, Any], Warnings]]: ...
def change_test(
    *, max_lag: int | None, at: int | None
) -> Job[tuple[Outcome, list[FoundChange]]]: ...
def change_sentence(
    *,
    part: ChangePart,
    lag: int | None,
    estimates: tuple[float, float] | None,
    date: str,
    interval: tuple[str, str] | None,
) -> str: ...
def check_residuals(
    model: object, *, calendar_period: int, max_lag: int | None
) -> Job[Outcome]: ...
def explanation_table(
    *,
    source: str | None,
    target: str,
    n: int,
    lags: Sequence[int],
    confidence_level: float,
    rows: Sequence[EffectRow],
    suggestion: str,
    notes: Sequence[str],
) -> tuple[list[str], list[tuple[str, list[str]]], list[str]]: ...
def network_table(
    *,
    series: int,
    n: int,
    max_lag: int,
    alpha: float,
    moment: str | None,
    pairs_tested: int,
    links: Sequence[NetworkRow],
    same_time: Sequence[NetworkRow],
    notes: Sequence[str],
) -> tuple[list[str], list[tuple[str, list[str]]], list[str]]: ...

# Jobs.

@final
class Job(Generic[_Product]):
    def run(self, series: Sequence[Series], resampling: Resampling, run: Run) -> _Product: ...
    def printout(
        self, series: Sequence[Series], resampling: Resampling, run: Run
    ) -> str | None: ...
    def start(
        self, series: Sequence[Series], resampling: Resampling, run: Run
    ) -> Running[_Product]: ...
    @classmethod
    def __class_getitem__(cls, key: object) -> GenericAlias: ...

@final
class DrawRequest:
    @property
    def replicate(self) -> int: ...

@final
class BlockRequest:
    @property
    def rows(self) -> Floats: ...

@final
class Running(Generic[_Product]):
    @property
    def finished(self) -> bool: ...
    @property
    def progress(self) -> tuple[int, int]: ...
    def next_request(self) -> DrawRequest | BlockRequest | None: ...
    def answer(self, values: Floats) -> None: ...
    def product(self) -> _Product: ...
    def close(self) -> None: ...
    @classmethod
    def __class_getitem__(cls, key: object) -> GenericAlias: ...

# What a call gives. Arrays are flat.

@final
class Labels:
    def __new__(
        cls,
        *,
        lags: list[int] | None,
        dimensions: list[int] | None,
        epsilons: list[float] | None,
        bandwidths: list[float] | None,
        names: Sequence[str] | None,
    ) -> Labels: ...
    @property
    def lags(self) -> list[int] | None: ...
    @property
    def dimensions(self) -> list[int] | None: ...
    @property
    def epsilons(self) -> list[float] | None: ...
    @property
    def bandwidths(self) -> list[float] | None: ...
    @property
    def names(self) -> list[str] | None: ...

@final
class Replicates:
    @property
    def null(self) -> str: ...
    @property
    def choices(self) -> list[tuple[str, int]]: ...
    @property
    def seed(self) -> int: ...
    @property
    def n_resamples(self) -> int: ...
    @property
    def n_usable(self) -> list[int]: ...
    @property
    def values(self) -> Floats: ...
    @property
    def maxt_pvalue(self) -> Floats: ...

@final
class Parts:
    @property
    def names(self) -> list[str]: ...
    @property
    def pvalue(self) -> list[float]: ...
    @property
    def statistic(self) -> Floats: ...
    @property
    def score(self) -> Floats: ...
    @property
    def pvalue_by_lag(self) -> Floats: ...

@final
class Warnings:
    def in_rows(
        self, rows: Sequence[Rows], values: Sequence[Floats], date: Callable[[int, int], str]
    ) -> list[TsentropyWarning]: ...

@final
class Outcome:
    @property
    def title(self) -> str: ...
    @property
    def symbol(self) -> str: ...
    @property
    def labels(self) -> Labels: ...
    @property
    def statistic(self) -> Floats: ...
    @property
    def tails(self) -> list[Tail]: ...
    @property
    def pvalue(self) -> Floats: ...
    @property
    def overall_pvalue(self) -> float: ...
    @property
    def portmanteau_pvalue(self) -> Floats | None: ...
    @property
    def parts(self) -> Parts | None: ...
    @property
    def replicates(self) -> Replicates | None: ...
    @property
    def standard_error(self) -> Floats | None: ...
    @property
    def null_hypothesis(self) -> str: ...
    @property
    def n(self) -> int: ...
    @property
    def conditioned_on(self) -> list[str]: ...
    @property
    def notes(self) -> list[str]: ...
    @property
    def warnings(self) -> Warnings: ...

@final
class Srho:
    @property
    def lags(self) -> list[int]: ...
    @property
    def statistic(self) -> Floats: ...
    @property
    def warnings(self) -> list[TsentropyWarning]: ...

@final
class ArFit:
    @property
    def coefficients(self) -> Floats: ...
    @property
    def variance(self) -> float: ...
    @property
    def mean(self) -> float: ...
    @property
    def intercept(self) -> float: ...
    @property
    def residuals(self) -> Floats: ...
    @property
    def converged(self) -> bool: ...
    @property
    def warnings(self) -> list[TsentropyWarning]: ...

# The null models that have parameters.

def annealing(
    *,
    nlag: int | None,
    temperature: float,
    factor: float,
    eps: float,
    nsuccmax: int,
    nmax: int,
    che: int,
    cost: AnnealingCost,
) -> Null: ...
def block_bootstrap(*, block_length: int | None) -> Null: ...
def gaussian_ar(*, method: ArMethod, max_order: int | None) -> Null: ...
def iaaft(*, max_iterations: int) -> Null: ...
def sieve(*, method: ArMethod, max_order: int | None) -> Null: ...
def smoothed_sieve(*, method: ArMethod, max_order: int | None, bandwidth: float | None) -> Null: ...

# The tests.

def arch_copula_test() -> Job[Outcome]: ...
def asymptotic_bds_test(
    *,
    min_dim: int,
    max_dim: int,
    epsilons: list[float],
    relative: bool,
    marginal: Marginal | None,
    convention: Convention,
) -> Job[Outcome]: ...
def asymptotic_delta_test(
    *, max_lag: int, epsilon: float, relative: bool, alternative: Alternative
) -> Job[Outcome]: ...
def bds_test(
    *, min_dim: int, max_dim: int, epsilons: list[float], relative: bool, marginal: Marginal | None
) -> Job[Outcome]: ...
def conditional_test(*, moment: Moment | None) -> Job[Outcome]: ...
def delta_linearity_test(
    *, max_lag: int, epsilon: float, relative: bool, alternative: Alternative, exponent: float
) -> Job[Outcome]: ...
def delta_test(
    *, max_lag: int, epsilon: float, relative: bool, alternative: Alternative
) -> Job[Outcome]: ...
def granger_test(
    *, max_lag: int | None, lags: list[int] | None, order: int | None, moment: Moment | None
) -> Job[Outcome]: ...
def independence_test(options: SrhoOptions) -> Job[Outcome]: ...
def innovation_test(
    *, max_lag: int | None, max_order: int | None, moment: Moment | None
) -> Job[Outcome]: ...
def nonlinearity_test(statistic: NonlinearityStatistic, options: SrhoOptions) -> Job[Outcome]: ...
def pair_innovation_test(
    *, max_lag: int | None, max_order: int | None, moment: Moment | None
) -> Job[Outcome]: ...
def partial_test(*, max_lag: int | None, moment: Moment | None) -> Job[Outcome]: ...
def rank_bds_test(
    *,
    dim: int,
    statistics: list[RankStatistic],
    delta: float,
    distribution: Distribution | None,
    tabulated: list[float] | None,
) -> Job[Outcome]: ...
def redundancy_test(
    *, dim: int, bandwidths: list[float], marginal: Marginal, alternative: Alternative
) -> Job[Outcome]: ...
def surrogate_test(
    *,
    observed: list[float],
    symbol: str,
    labels: list[int] | list[str],
    tail: Tail,
    block_size: int,
) -> Job[Outcome]: ...

# Estimates and draws.

def correlation_integral(
    x: Series, run: Run, *, dim: int, epsilon: float, relative: bool
) -> float: ...
def dataset(name: str) -> Floats: ...
def fit_ar(x: Series, run: Run, *, method: ArMethod, max_order: int | None) -> ArFit: ...
def gaussian_srho(rho: Floats) -> Floats: ...
def select_bandwidth(
    x: Series, y: Series | None, run: Run, *, method: Selector, diagonal: bool
) -> Bandwidth: ...
def srho(x: Series, y: Series | None, options: SrhoOptions, run: Run) -> Srho: ...
def surrogates() -> Job[tuple[Floats, list[TsentropyWarning]]]: ...

# Inference.

def adjust_pvalues(pvalues: Floats, method: Adjustment) -> Floats: ...
def critical_bounds(
    replicates: Floats, tails: Sequence[Tail], q: float
) -> list[tuple[float, float]]: ...
def normal_bounds(
    standard_errors: Floats, tails: Sequence[Tail], q: float
) -> list[tuple[float, float]]: ...

# Printouts. A column is a heading and its cells.

def format_number(value: float) -> str: ...
def format_numbers(values: Sequence[float]) -> list[str]: ...
def format_pvalue(value: float) -> str: ...
def format_table(
    preface: Sequence[str], columns: Sequence[tuple[str, Sequence[str]]], notes: Sequence[str]
) -> str: ...
def lag_direction(x: str, y: str) -> str: ...
def part_pvalues(names: Sequence[str], pvalues: Sequence[float]) -> str: ...
def sample_size(n: int, segments: int, missing: int) -> str: ...
def test_columns(
    *,
    labels: Labels,
    symbol: str,
    statistic: Floats,
    tails: Sequence[Tail],
    bounds: Sequence[tuple[float, float]],
    pvalues: Floats,
    adjusted: Floats,
) -> list[tuple[str, list[str]]]: ...
def verdict(overall_pvalue: float) -> str: ...

# Facts about the crate and the machine.

def choices() -> dict[str, list[str]]: ...
def defaults() -> dict[str, dict[str, object]]: ...
def kernels() -> list[str]: ...
def quantile_probabilities() -> list[float]: ...
def redundancy_bandwidths() -> list[float]: ...
def threads() -> int: ...
def cpus() -> int: ...
