"""Tables as NumPy record arrays, with the columns of the CSV files."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Table: TypeAlias = np.recarray[Any, Any]


def table_of(names: list[str], cells: NDArray[np.float64], fractions: tuple[str, ...] = ()) -> Table:
    """Every column but those in `fractions` holds whole numbers."""
    rows = cells.reshape(-1, len(names))
    table: Table = np.recarray(len(rows), [(name, np.float64 if name in fractions else np.int64) for name in names])
    for name, column in zip(names, rows.T, strict=True):
        table[name] = column
    return table


def distribution_of(shares: NDArray[np.float64], tail: NDArray[np.float64], bin_width: int) -> Table | None:
    if len(shares) == 0:
        return None
    last_ages = np.arange(1, len(shares) + 1) * bin_width - 1
    cells = np.column_stack([last_ages, shares, tail])[last_ages > 0]
    return table_of(["aoi", "probability", "tail"], cells, fractions=("probability", "tail"))
