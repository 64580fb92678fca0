"""The former name of `triagelib.course.saving`. A server's settings may name it."""

from triagelib.course.saving import (
    STILL,
    WIDGET,
    before_saving,
    keep_stills,
)
from triagelib.course.server import (
    _jupyter_server_extension_points,
    _load_jupyter_server_extension,
)

__all__ = [
    "STILL",
    "WIDGET",
    "_jupyter_server_extension_points",
    "_load_jupyter_server_extension",
    "before_saving",
    "keep_stills",
]
