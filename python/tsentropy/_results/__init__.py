"""What the functions return: frozen, comparable, picklable plain data."""

import sys

from . import version_1
from .ar_fit import ARFit
from .bandwidth import Bandwidth
from .change import Change, ChangeResult, Trace
from .explanation import Curve, Effect, Explanation, Surface, Threshold
from .network import Link, NetworkResult
from .parts import Parts
from .rolling import RollingResult
from .screen import ScreenResult, ScreenRow
from .srho import SrhoResult
from .test import TestResult

__all__ = [
    "ARFit",
    "Bandwidth",
    "Change",
    "ChangeResult",
    "Curve",
    "Effect",
    "Explanation",
    "Link",
    "NetworkResult",
    "Parts",
    "RollingResult",
    "ScreenResult",
    "ScreenRow",
    "SrhoResult",
    "Surface",
    "TestResult",
    "Threshold",
    "Trace",
]

# Stored pickles look for these classes in the modules that once held them.
for _module in version_1.MODULES:
    sys.modules[_module] = sys.modules[__name__]
