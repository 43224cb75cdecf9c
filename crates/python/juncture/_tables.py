"""From tab-separated text to columns."""

import csv
import io
import math
from collections.abc import Sequence
from typing import Any

Table = dict[str, list[Any]]
# These hold what people wrote, which stays text even where it reads "NA" or "12".
WRITTEN = {"file", "speaker", "word", "left", "right", "group", "labels", "phones"}
WRITTEN |= {"reparandum", "editing_phase", "repair", "correspondences"}
# These hold names even where all are missing.
NAMES = {"filler", "su", "edit_type", "contour"}
MISSING = {"NA", "?", ""}


def columns(table: bytes, *, is_quoted: bool = True) -> Table:
    """Read a table. A missing number is NaN, and a missing name is None."""
    text = io.StringIO(table.decode(), newline="")
    header, *rows = csv.reader(text, delimiter="\t", quoting=csv.QUOTE_MINIMAL if is_quoted else csv.QUOTE_NONE)
    return {name: column(name, [row[place] for row in rows]) for place, name in enumerate(header)}


def column(name: str, cells: Sequence[str]) -> list[Any]:
    """Give the cells of one column their type."""
    if name in WRITTEN:
        return list(cells)
    if name.startswith("tier_"):
        return [None if cell == "NA" else cell for cell in cells]
    if name not in NAMES and all(cell in MISSING or cell == "-" or is_a_number(cell) for cell in cells):
        numbers = [float(cell) if is_a_number(cell) else math.nan for cell in cells]
        if "-" not in cells or not all(map(math.isnan, numbers)):
            return numbers
    return [None if cell in MISSING else cell for cell in cells]


def is_a_number(cell: str) -> bool:
    """Tell whether a cell is a number as Juncture writes them."""
    return cell.removeprefix("-").replace(".", "", 1).isdigit()
