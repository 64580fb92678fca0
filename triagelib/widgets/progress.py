"""A progress bar for the numerical study."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

import ipywidgets
from IPython.display import display

from ..course import markup

T = TypeVar("T")


class _Bar(ipywidgets.IntProgress):  # type: ignore[misc]
    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        text = f"Scenarios to compute: {self.max}"  # for readers without a kernel
        live = super()._repr_mimebundle_(**kwargs)
        return {**live, "text/plain": text, "text/html": markup.still(text)}


def progress(items: Sequence[T]) -> Iterator[T]:
    """Yield the items, filling a bar as each is finished."""
    bar = _Bar(max=len(items), description=f"0 of {len(items)}")
    display(bar)
    for item in items:
        yield item
        bar.value += 1
        bar.description = f"{bar.value} of {len(items)}"
    bar.bar_style = "success"
