"""Simulated time series, many runs at once."""

import zlib
from types import SimpleNamespace

import numpy as np


def generator(*labels):
    """A stream of its own for each cell of a study, so that any cell can be run alone."""
    return np.random.default_rng(zlib.crc32(repr(labels).encode()))


def normal(rng, shape):
    return rng.normal(size=shape)


def uniform(rng, shape):
    return rng.random(shape)


class Process:
    """x[t] = step(past, e[t]), where `past.x[-1]` and `past.e[-1]` are the latest values."""

    def __init__(self, step, noise=normal):
        self.step, self.noise = step, noise

    def __call__(self, rng, runs, n, burn_in=100):
        start = np.full(runs, 0.5)
        past = SimpleNamespace(x=[start] * 3, e=[0 * start] * 3, h=2 * start, rng=rng)
        for e in self.noise(rng, (burn_in + n, runs)):
            past.x.append(self.step(past, e))
            past.e.append(e)
        return np.array(past.x[-n:]).T.copy()


def ar(phi, noise=normal):
    return Process(lambda past, e: phi * past.x[-1] + e, noise)


def integrated_ma(theta, noise=normal):
    return Process(lambda past, e: past.x[-1] + e + theta * past.e[-1], noise)


def garch(omega, alpha, beta=0.0, alpha_after_fall=None, noise=normal):
    def step(past, e):
        weight = np.where(past.e[-1] < 0, alpha_after_fall or alpha, alpha)
        past.h = omega + weight * past.x[-1] ** 2 + beta * past.h
        return np.sqrt(past.h) * e

    return Process(step, noise)


def threshold(below, above, at):
    return Process(lambda past, e: np.where(past.x[-1] <= at, below, above) * past.x[-1] + e)


def bilinear(weight, lag, phi=0.0):
    return Process(lambda past, e: phi * past.x[-1] + weight * past.e[-1] * past.x[-lag] + e)


def nonlinear_ma(weight, lag, noise=normal):
    return Process(lambda past, e: weight * past.e[-lag] ** 2 + e, noise)


def orbit(function):
    """A map of the unit interval, from a random start."""
    return Process(lambda past, e: function(past.x[-1]) if len(past.x) > 3 else e, uniform)


def randomised_tent(theta):
    if theta < 0.25:
        return Process(
            lambda past, e: np.where(
                past.rng.random(len(e)) < 4 * theta, 1 - abs(2 * past.x[-1] - 1), e
            ),
            uniform,
        )
    # Run forward in floating point, the exact map reaches 0 within 54 steps.
    back = Process(lambda past, e: np.where(e < 0.5, past.x[-1] / 2, 1 - past.x[-1] / 2), uniform)
    return lambda rng, runs, n, burn_in: back(rng, runs, n, 100)[:, ::-1]


def clayton(theta):
    def step(past, e):
        if theta == 0:
            return e
        return (past.x[-1] ** -theta * (e ** (-theta / (1 + theta)) - 1) + 1) ** (-1 / theta)

    return Process(step, uniform)
