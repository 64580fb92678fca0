"""The HTML around a picture. The game needs it before Matplotlib loads."""

import base64
import html

from .saving import STILL


def img(picture: str, alt: str, width: float) -> str:
    """An SVG as an <img>, which shows even in a notebook that is not trusted."""
    data = base64.b64encode(picture.encode()).decode()
    return (
        f'<img src="data:image/svg+xml;base64,{data}" alt="{html.escape(alt)}" '
        f'width="{width:.0f}" style="max-width: 100%; height: auto">'
    )


def still(*parts: str) -> str:
    """What an output shows where there is no kernel."""
    return f'<div class="{STILL} mathjax_ignore">{"".join(parts)}</div>'
