"""The course's Jupyter Server extension, which installing the package switches on."""

import os
from typing import Any

from .saving import before_saving

# `triagelib lab` names here the one notebook that may wake by itself when opened.
MAP_SETTING = "TRIAGELIB_MAP"


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(before_saving)  # beside any others
    if course_map := os.environ.get(MAP_SETTING):
        page = server.web_app.settings.setdefault("page_config_data", {})
        page["triagelibMap"] = course_map
