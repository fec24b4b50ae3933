"""The errors and warnings of tsentropy. Each message gives the cause and a remedy."""


class ArgumentError(ValueError):
    """An option is out of range, past a limit, or does not go with the others."""


class ArgumentTypeError(ArgumentError, TypeError):
    """An option has the wrong type."""


class DataTypeError(TypeError, ValueError):
    """The data is of a kind that the function cannot use."""


class TsentropyWarning(UserWarning):
    """The base of every warning of this package."""


class FewValuesWarning(TsentropyWarning):
    """Numbers with few distinct values were treated as continuous."""


class UndefinedStatisticWarning(TsentropyWarning):
    """The statistic is undefined at some entries, or on some replicates."""


class TiesWarning(TsentropyWarning):
    """Equal values were ranked in a random order."""


class PairingWarning(TsentropyWarning):
    """The statistic, null model and bandwidth are known to work badly together."""


class LevelWarning(TsentropyWarning):
    """On data like this the test rejects a true null hypothesis too often."""


class OutlierWarning(TsentropyWarning):
    """A result may rest on a few misrecorded values."""


class RoundingWarning(TsentropyWarning):
    """The values are rounded coarsely enough to look nonlinear."""


class UnitRootWarning(TsentropyWarning):
    """A test of linearity was run on a series that may be a random walk."""


class ResolutionWarning(TsentropyWarning):
    """There are too few replicates for an adjusted p-value to reach the level."""


class FailedSeriesWarning(TsentropyWarning):
    """Some series of a panel could not be tested."""
