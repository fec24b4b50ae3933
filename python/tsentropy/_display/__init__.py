"""Text, HTML and figures, from results. Only `figures` imports matplotlib."""

from .._results import (
    ARFit,
    ChangeResult,
    Explanation,
    NetworkResult,
    RollingResult,
    ScreenResult,
    SrhoResult,
    TestResult,
)
from .._results.printable import printout
from . import printouts

printout.register(ARFit, printouts.of_fit)
printout.register(ChangeResult, printouts.of_change)
printout.register(Explanation, printouts.of_explanation)
printout.register(NetworkResult, printouts.of_network)
printout.register(RollingResult, printouts.of_rolling)
printout.register(ScreenResult, printouts.of_screen)
printout.register(SrhoResult, printouts.of_srho)
printout.register(TestResult, printouts.of_test)
