"""Controls for JupyterLab: explorers, the game and a progress bar."""

from .controls import choice, slider
from .explorer import Explorer
from .game import Game
from .progress import progress

__all__ = ["Explorer", "Game", "choice", "progress", "slider"]
