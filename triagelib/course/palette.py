"""The course's colours and markers. The game needs them before Matplotlib loads."""

from ..policies import SC1, SC2, SU, TR

INK, FAINT = "#222222", "#bbbbbb"
PAPER = "#fffffe"  # white on purpose, as opposed to a dark style's white

# Colours from Okabe and Ito's and from Paul Tol's colour-blind-safe sets.
LOOKS: dict[object, tuple[str, str]] = {
    SC1: ("#D55E00", "^"),
    SU: ("#999999", "o"),
    TR: ("#0072B2", "D"),
    SC2: ("#009E73", "s"),
    "Optimal": (INK, "*"),
    "NT": ("#E69F00", "v"),
    "TP1": ("#56B4E9", "P"),
    "TP2": ("#CC79A7", "X"),
    "TAF": ("#882255", "h"),
    "STP1": ("#EE3377", "<"),
    "STP2": ("#999933", ">"),
    "DTP": ("#332288", "p"),
    # For whatever is neither an action nor a policy.
    0: (INK, "."),
    1: ("#AA4499", "."),
    2: ("#B8A13A", "."),
    3: ("#6699CC", "."),
}
CLASSES = "untriaged", "immediate", "delayed"  # classes 0, 1 and 2
LOOKS |= dict(zip(CLASSES, (LOOKS[SU], LOOKS[SC1], LOOKS[SC2]), strict=True))
NAMES = {SC1: "SC1, serve class 1", SU: "SU, serve untriaged", TR: "Tr, triage"}
NAMES[SC2] = "SC2, serve class 2"


def colour(name: object) -> str:
    """The colour of an action, a policy's name, a class's name, or a spare (0 to 3)."""
    return LOOKS.get(name, LOOKS[0])[0]


def marker(name: object) -> str:
    return LOOKS.get(name, LOOKS[0])[1]
