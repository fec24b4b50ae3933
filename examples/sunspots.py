"""Are the yearly sunspot numbers dependent, and is the dependence nonlinear?"""

import numpy as np

import tsentropy as te

x = np.sqrt(te.datasets.sunspots())
print(te.independence_test(x, max_lag=5, rng=1), end="\n\n")
print(te.innovation_test(x, max_lag=5, rng=1))
