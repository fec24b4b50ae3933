"""The errors and warnings of tsentropy. Each message gives the cause and a remedy."""


class ArgumentError(ValueError):
    """An option is out of range, past a limit, or does not go with the others."""


class ArgumentTypeError(ArgumentError, TypeError):
    """An option has the wrong type."""


class DataTypeError(TypeError, ValueError):
    """The data is of a kind that the function cannot use."""


class GapError(ValueError):
    """The series has gaps or segments, and the function or null model has no form for them."""


class TsentropyWarning(UserWarning):
    """The base of every warning of this package."""


class FewValuesWarning(TsentropyWarning):
    """Numbers with few distinct values were treated as continuous."""


class ManyCategoriesWarning(TsentropyWarning):
    """Strings that are nearly all different were treated as categories."""


class TimeAxisWarning(TsentropyWarning):
    """The rows may not be consecutive, or two series have different frequencies."""


class SeasonWarning(TsentropyWarning):
    """The data has a clear season, and no period was given."""


class UndefinedStatisticWarning(TsentropyWarning):
    """The statistic is undefined at some entries, or on some replicates."""


class TiesWarning(TsentropyWarning):
    """Equal values were ranked in a random order."""


class PairingWarning(TsentropyWarning):
    """The statistic, null model and bandwidth are known to work badly together."""


class LevelWarning(TsentropyWarning):
    """On data like this the test rejects a true null hypothesis too often."""


class OutlierWarning(TsentropyWarning):
    """A result may rest on a few misrecorded values, or on codes for missing ones."""


class RoundingWarning(TsentropyWarning):
    """The values are rounded coarsely enough to look nonlinear."""


class UnitRootWarning(TsentropyWarning):
    """A series may be a random walk, or two may be cointegrated."""


class StationarityWarning(TsentropyWarning):
    """A trend, a break or an evoked response explains a rejection."""


class ProcessedDataWarning(TsentropyWarning):
    """The values seem to be interpolated, carried forward or steeply filtered."""


class CollinearityWarning(TsentropyWarning):
    """The series that is tested is (nearly) an exact function of those that are conditioned on."""


class ConvergenceWarning(TsentropyWarning):
    """The maximum likelihood fit of an autoregression did not converge."""


class ResolutionWarning(TsentropyWarning):
    """There are too few replicates for an adjusted p-value to reach the level."""


class FailedSeriesWarning(TsentropyWarning):
    """Some series of a panel could not be tested, or were left out of a network."""
