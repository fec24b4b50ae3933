"""Simulations and baselines that the tests run briefly and the benchmarks in full."""
