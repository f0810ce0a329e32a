"""The optional packages, imported when first needed."""

from __future__ import annotations

import importlib
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas


def require(module: str) -> Any:
    package = module.partition(".")[0]
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        if error.name != package:
            raise
        raise ModuleNotFoundError(f"this needs {package}; run: pip install {package}", name=package) from None


def frame(columns: Mapping[str, list[Any]]) -> pandas.DataFrame:
    """A DataFrame in which nodes stay as they are: pandas would turn 1 into 1.0 beside a 2.5 or a `None`."""
    series = require("pandas").Series
    kept = {
        name: series(cells, dtype=object if len(set(map(type, cells))) > 1 else None) for name, cells in columns.items()
    }
    table: pandas.DataFrame = require("pandas").DataFrame(kept)
    return table
