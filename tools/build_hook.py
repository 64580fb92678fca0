"""Put the lessons and the student assignments, and nothing else, in the wheel."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CourseHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":  # which reads them from the checkout
            return
        notebooks = Path(self.root, "notebooks")
        for pattern in "*.ipynb", "assignments/release/*/*.ipynb":
            for path in notebooks.glob(pattern):
                name = path.relative_to(notebooks).as_posix()
                target = f"triagelib/course/notebooks/{name}"
                build_data["force_include"][str(path)] = target
