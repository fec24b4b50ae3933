"""The libraries that only some features need."""

import importlib


def require(module: str, feature: str, extra: str | None = None) -> None:
    """Say how to install `module`, if it cannot be imported."""
    try:
        importlib.import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        also = f", or install tsentropy[{extra}]" if extra else ""
        raise ImportError(f"{feature} needs {package}: pip install {package}{also}") from error
