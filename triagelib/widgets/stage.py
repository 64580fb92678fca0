"""The game's scene: a card for each patient, the medic, the clock and the cost.

Each piece is a small <img>, so that the row wraps on a phone and shows when stored.
"""

from ..course import markup
from ..course.palette import CLASSES, colour
from ..policies import TR
from ..simulation import Scene

CARD_BACK = "#5f6b76"
# The classes' shapes, as on the buttons and in every chart.
BADGES = (
    '<circle cx="41" cy="46" r="8"/><text x="41" y="50.5" font-size="13" '
    'font-weight="700" fill="{figure}">?</text>',
    '<path d="M41 38l8 15h-16z"/>',
    '<path d="M34.5 40h13v13h-13z"/>',
)
PERSON = (
    '<circle cx="41" cy="21" r="8"/>'
    '<path d="M26 58V41q0-10 10-10h10q10 0 10 10v17h-6v16h-8V60h-2v14h-8V58z"/>'
)
MEDIC = (
    f'<g fill="{colour(TR)}" stroke="#fff" stroke-width="1.5">'
    '<circle cx="13" cy="43" r="6.5"/>'
    '<path d="M2 78V59q0-8 8-8h6q8 0 8 8v19h-4v21h-6V82h-2v17H6V78z"/></g>'
    '<path d="M13 58v11M7.5 63.500h11" stroke="#fff" stroke-width="3.4"/>'
)
ROAD = (
    '<path d="M0 104h72" stroke="#8a8f94" stroke-width="12"/>'
    '<path d="M8 104h20m16 0h20" stroke="#fff" stroke-width="1.5"/>'
)


def stage(scene: Scene, cost: str) -> str:
    """Only triage turns a card over, until the incident ends."""
    events, over = scene.timeline, not any(scene.state)
    triaged = {e.patient for e in events if e.action is TR}
    treated = {e.patient for e in events if e.action is not TR}
    here = events[-1].patient if events and not over else None
    cards = [_piece(ROAD + MEDIC * (here is None), "The medic" * (here is None), 30)]
    for patient, hidden in enumerate(scene.classes):
        known = hidden if over or patient in triaged else 0
        card = _card(patient + 1, known, patient in treated, patient == here)
        just_triaged = patient == here and patient not in treated
        if just_triaged or (over and patient not in triaged):
            card = card.replace("<img", '<img class="triage-turning"')
        cards.append(card)
    readings = (
        f'<span style="font-size: 18px">{_clock(scene.time)} '
        f"Minute <b>{scene.time:g}</b> &emsp; {cost}</span>"
    )
    return f'<div>{readings}</div><div style="line-height: 0">{"".join(cards)}</div>'


def _card(number: int, known: int, treated: bool, with_medic: bool) -> str:
    tint = colour(CLASSES[known]) if known else CARD_BACK
    face, figure = ("#e6e8ea", tint) if treated else (tint, "#fff")
    badge = "#e6e8ea" if treated else tint
    word = "✓ treated" if treated else CLASSES[known]
    ink = "#fff" if not (treated or known) else "#000"
    shape = BADGES[known].format(figure=figure)
    drawing = (
        f'{ROAD}<rect x="11" y="5" width="60" height="88" rx="6" fill="{face}"/>'
        f'<g fill="{figure}">{PERSON}</g><g fill="{badge}">{shape}</g>'
        f'<g fill="{ink}" font-size="10"><text x="19" y="17">{number}</text>'
        f'<text x="{45 if with_medic else 41}" y="87">{word}</text></g>'
    )
    alt = f"Patient {number}: {CLASSES[known]}, {'treated' if treated else 'waiting'}."
    return _piece(drawing + MEDIC * with_medic, alt, 72)


def _clock(minute: float) -> str:
    hand = '<path d="M15 15v-{}" transform="rotate({:.1f} 15 15)"/>'
    face = (
        f'<g stroke="{CARD_BACK}" stroke-width="2" stroke-linecap="round">'
        '<circle cx="15" cy="15" r="13" fill="#e6e8ea"/>'
        f"{hand.format(10, minute * 6)}{hand.format(6, minute / 2)}</g>"
    )
    return _piece(face, "", 30, 30).replace(
        'style="', 'style="vertical-align: middle; '
    )


def _piece(drawing: str, alt: str, width: int, height: int = 112) -> str:
    picture = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" '
        f'font-family="Arial, sans-serif" text-anchor="middle">{drawing}</svg>'
    )
    return markup.img(picture, alt, width)
