"""Write rows of results to a file that a spreadsheet opens safely."""

import csv
from collections.abc import Iterable, Mapping
from typing import Any

from ._inputs import FileName, InputError, file_name


def save_csv(rows: Any, path: FileName) -> None:
    """Write dicts, or a DataFrame, to a new CSV file. None is ever overwritten."""
    if hasattr(rows, "columns") and hasattr(rows, "index"):  # its index may hold labels
        plain = rows.index.name is None and rows.index.dtype.kind == "i"
        rows = rows.reset_index(drop=plain, allow_duplicates=True).to_dict("records")
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    if not rows:
        raise InputError("rows is empty: there is nothing to save.")
    if not all(isinstance(row, Mapping) for row in rows):
        raise InputError("rows must hold one dict for each row, as recompute gives.")
    names = list(dict.fromkeys(name for row in rows for name in row))
    lines = [names, *([row.get(name, "") for name in names] for row in rows)]
    try:
        with open(file_name(path), "x", encoding="utf-8-sig", newline="") as file:
            csv.writer(file).writerows(map(as_text, line) for line in lines)
    except FileExistsError:
        raise InputError(f"path: {path} exists. Choose another name.") from None
    except OSError as error:
        cause = f"cannot write {path}: {error.strerror}"
        raise InputError(f"path: {cause}. Create its folder, or use another.") from None


def as_text(cell: object) -> object:
    """Keep a spreadsheet from running a user's label as a formula."""
    risky = isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@"))
    return f"'{cell}" if risky else cell
