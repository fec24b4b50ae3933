"""The names that each named option takes. The crate checks them when it is called."""

from typing import Literal, TypeAlias

Adjustment: TypeAlias = Literal["maxt", "holm", "bh"]
Alternative: TypeAlias = Literal["greater", "less", "two-sided"]
AnnealingCost: TypeAlias = Literal["max", "rms"]
ArMethod: TypeAlias = Literal["yule-walker", "burg", "ols", "mle"]
ChangePart: TypeAlias = Literal["mean", "variance", "dependence", "linear", "nonlinear"]
Convention: TypeAlias = Literal["tseries", "statsmodels"]
Distribution: TypeAlias = Literal["normal", "uniform", "log_chi2"]
Kind: TypeAlias = Literal[
    "none", "linear", "threshold", "curve", "interaction", "symmetric", "asymmetric", "shift"
]
Marginal: TypeAlias = Literal["uniform", "normal"]
Method: TypeAlias = Literal["integral", "summation"]
Moment: TypeAlias = Literal["mean", "variance"]
NonlinearityStatistic: TypeAlias = Literal["srho", "trho", "excess"]
NullName: TypeAlias = Literal[
    "permutation",
    "circular_shift",
    "block_bootstrap",
    "sieve",
    "smoothed_sieve",
    "gaussian_ar",
    "annealing",
    "fourier",
    "iaaft",
]
RankStatistic: TypeAlias = Literal["S", "I", "M", "T", "S*", "I*", "M*", "T*", "S_n"]
RankTwins: TypeAlias = Literal["S+S*", "I+I*", "M+M*", "T+T*"]
Selector: TypeAlias = Literal["reference", "mlcv", "lscv", "scv", "pi"]
Tail: TypeAlias = Literal[Alternative, "absolute"]
Ties: TypeAlias = Literal["conservative", "random"]
