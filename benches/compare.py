"""Measure the installed package. A peer that is not installed is named and skipped."""

import argparse
import os
import platform
from importlib import import_module
from importlib.util import find_spec

# Before NumPy loads, so that the dense baseline runs on one thread too.
os.environ.update(OPENBLAS_NUM_THREADS="1", MKL_NUM_THREADS="1", VECLIB_MAXIMUM_THREADS="1")
os.environ.update(NUMBA_NUM_THREADS="1")

from measure import r_version
from tsentropy import _core

PARTS = dict.fromkeys(["sieve", "others"], "peers")
PARTS |= {"options": "options", "python_peers": "python_peers"}
PARTS |= dict.fromkeys(["innovations", "threads", "growth", "screen", "interrupts"], "scaling")
PARTS |= dict.fromkeys(["granger", "conditional", "explain"], "conditional_speed")
PARTS |= dict.fromkeys(["network", "network_growth", "network_nonlinear_peers"], "network_speed")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--part", action="append", choices=PARTS, help="by default all")
    parts = parser.parse_args().part or PARTS
    print(f"{platform.machine()}, {_core.threads()} CPUs, {_core.kernels()[0]} kernel")
    for package in ("tseriesEntropy", "tseries"):
        print(f"R's {package}: {r_version(package) or 'not installed, so skipped'}")
    if not find_spec("statsmodels"):
        print("statsmodels: not installed, so skipped")
    for part in parts:
        # Imported late, so that the processes which measure memory load no peer.
        getattr(import_module(PARTS[part]), part)()


if __name__ == "__main__":
    main()
