"""From a log of past jobs to a card for the wall: the machinery of lesson 14.

The estimates, the replay and the bootstrap are in the lesson, where they can be read.
Only `logs.card` and `logs.pictures` need Matplotlib.

>>> log = read_log(FACTORY, ("critical", "routine"))
>>> len(log), log.counts
(40, [7, 27])
"""

from .advice import Advice
from .caveats import account, blind_jobs
from .evidence import by_grouping, replays, spread
from .examples import FACTORY, help_desk
from .labels import exchanged, typed_in, with_mistakes
from .log import Log
from .reading import read_log
from .rule import best_rule, best_savings
from .settings import kind_names
from .wording import described, phrases, plain, saves

__all__ = [
    "FACTORY",
    "Advice",
    "Log",
    "account",
    "best_rule",
    "best_savings",
    "blind_jobs",
    "by_grouping",
    "described",
    "exchanged",
    "help_desk",
    "kind_names",
    "phrases",
    "plain",
    "read_log",
    "replays",
    "saves",
    "spread",
    "typed_in",
    "with_mistakes",
]
