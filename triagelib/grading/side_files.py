"""The files beside a notebook: its modules, data and pictures, and the rest."""

import base64
import mimetypes
import re
from dataclasses import replace
from datetime import datetime
from pathlib import Path, PurePath
from urllib.parse import unquote

from triagelib.grading.choosing import is_notebook
from triagelib.grading.platforms import files_in, label
from triagelib.grading.reading import Cell

_PICTURE = re.compile(
    r"""(!\[[^\]]*\]\(\s*|<img\b[^>]*?\bsrc=["'])"""  # Markdown's, or HTML's
    r"""(?!\w+:)(<[^>]+>|[^"'()\n]+?)(?=\s*["')])"""
)
_SHOWN = "image/png", "image/jpeg", "image/gif", "image/webp"


class SideFiles:
    """Each is known by the name that it had at home, before a platform changed it."""

    def __init__(self, folder: Path, notebook: Path) -> None:
        self.folder = folder
        self.by_name: dict[PurePath, Path] = {}
        self.used: set[Path] = set()
        self.missing: list[str] = []
        ours = label(notebook)

        def preference(path: Path) -> tuple[bool, datetime]:
            time = label(path).time
            return time == ours.time, time or datetime.min

        self.files = [
            path
            for path in sorted(files_in(folder), key=preference)
            if not is_notebook(path) and str(label(path).own) != ".txt"  # a receipt
        ]
        self.earlier = {
            path
            for path in self.files
            if (time := label(path).time) and ours.time and time < ours.time
        }
        for path in self.files:
            own = label(path).own
            beside = ours.own.parent in own.parents
            name = own.relative_to(ours.own.parent) if beside else PurePath(own.name)
            self.by_name[name] = path
        for name, path in list(self.by_name.items()):
            # Canvas calls a second upload helpers-1.py.
            if label(path).platform == "Canvas" and name.stem.strip("-0123456789"):
                first = name.with_stem(re.sub(r"-\d+$", "", name.stem))
                self.by_name.setdefault(first, path)

    def with_pictures(self, cells: list[Cell]) -> list[Cell]:
        """The cells with their pictures inside them, so that any page shows those."""
        return [
            replace(cell, source=_PICTURE.sub(self._embed, cell.source))
            if cell.kind == "markdown"
            else cell
            for cell in cells
        ]

    def for_code(self, cells: list[Cell]) -> dict[PurePath, Path]:
        """What the code imports or names, at first or second hand."""
        code = "\n".join(cell.source for cell in cells if cell.kind == "code")
        needed: dict[PurePath, Path] = {}
        while more := {
            name: self.folder / path
            for name, path in self.by_name.items()
            if name not in needed and _is_used(name, code)
        }:
            needed |= more
            modules = (path for name, path in more.items() if name.suffix == ".py")
            code += "".join(f"\n{p.read_text('utf-8', 'replace')}" for p in modules)
        self.used |= {self.by_name[name] for name in needed}
        return needed

    def unread(self) -> set[Path]:
        """All that is unused, unless a later attempt has a file of that name."""
        replaced = self.earlier - set(self.by_name.values())
        return set(self.files) - self.used - replaced

    def _embed(self, match: re.Match[str]) -> str:
        name = PurePath(unquote(match[2].strip("<>")).replace("\\", "/"))
        path = self.by_name.get(name) or self.by_name.get(PurePath(name.name))
        kind = mimetypes.guess_type(name.name)[0]
        if not path:
            self.missing.append(str(name))
        if not path or kind not in _SHOWN:
            return match[0]
        self.used.add(path)
        data = base64.b64encode((self.folder / path).read_bytes()).decode()
        return f"{match[1]}data:{kind};base64,{data}"


def _is_used(name: PurePath, code: str) -> bool:
    if name.suffix == ".py":
        module = re.escape(name.parts[0].removesuffix(".py"))
        return bool(re.search(rf"(?m)^[^#\n]*\b(import|from|run) .*\b{module}\b", code))
    # No code is taken to have read a document, although it may point the marker to one.
    data = name.suffix in (".csv", ".tsv", ".json", ".npy", ".npz", ".png", ".jpg")
    quoted = rf"""["'/]{re.escape(name.name)}["']"""
    return data and bool(re.search(quoted, code))
