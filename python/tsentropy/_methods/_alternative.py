"""The side on which a test of the BDS family rejects."""

from typing import get_args

from .._base import defaults
from .._base.choices import Alternative
from .._base.types import Settings
from .._input import arguments


def checked(alternative: Alternative) -> Alternative:
    valid: tuple[Alternative, ...] = get_args(Alternative)
    return arguments.choice("alternative", alternative, valid)


def recorded(settings: Settings, alternative: Alternative) -> Settings:
    """The settings, which name the alternative only if it is not the usual one."""
    if alternative == defaults.ALTERNATIVE:
        return settings
    return {**settings, "alternative": alternative}
