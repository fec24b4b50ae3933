"""Importing what only some features need."""

import importlib
from typing import Any


def require(module: str, feature: str, extra: str | None = None) -> Any:
    try:
        return importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        also = f", or install tsentropy[{extra}]" if extra else ""
        raise ImportError(f"{feature} needs {package}: pip install {package}{also}") from error
