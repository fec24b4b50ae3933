"""Test, network, explain: the quarterly growth of four series of the US economy, 1959 to 2009.

The data ships with statsmodels, and comes from the Federal Reserve Bank of St. Louis and the Bureau
of Labor Statistics. The figures are saved in the folder that the first argument names.
"""

import sys
from pathlib import Path

import numpy as np
from statsmodels.datasets import macrodata

import tsentropy as te

folder = Path(sys.argv[1] if len(sys.argv) > 1 else "demo")
folder.mkdir(parents=True, exist_ok=True)


def show(question, result, figure):
    te.plot(result).figure.savefig(folder / figure, dpi=150)
    print(f"== {question}\n\n{result}\nFigure: {folder / figure}\n")


levels = macrodata.load_pandas().data.set_index(["year", "quarter"])
growth = 100 * np.log(levels[["realcons", "realinv", "realdpi", "cpi"]]).diff()
growth.columns = ["consumption", "investment", "income", "inflation"]

test = te.innovation_test(growth["investment"], rng=1)
show("Does a linear model explain investment?", test, "test.png")

network = te.granger_network(growth)
show("Which series help to predict which?", network, "network.png")

link = te.explain(growth["consumption"], growth["investment"], rng=1)
show("How does investment depend on consumption?", link, "explain.png")
print("The network also conditions on a target's other links, so its partial R² is not this one.")
