"""How the reader has done at a lesson's exercises, over all their visits."""

from collections.abc import Iterable

from ..course.memory import Memory

# These words are stored in readers' files, so they cannot change.
SOLVED, TRIED = "solved", "tried"


class Record:
    """An exercise is solved once a check has said so, or while the reader says so."""

    def __init__(self, lesson: str | None) -> None:
        self.memory = Memory(lesson)

    def note_exercises(self, numbers: Iterable[int]) -> None:
        """So that the course map can count them without opening the lesson."""
        self.memory.keep("exercises", sorted(numbers))

    def exercises(self) -> list[int]:
        numbers = self.memory.latest("exercises")
        return numbers if isinstance(numbers, list) else []

    def note_verdict(self, number: int, right: bool) -> None:
        # Trying something else after a right answer takes nothing away.
        if self.state(number) != SOLVED:
            self.memory.keep(f"exercise {number}", SOLVED if right else TRIED)

    def note_mark(self, number: int, mark: str) -> None:
        self.memory.keep(f"exercise {number}", mark)

    def note_draft(self, number: int, draft: str) -> None:
        self.memory.keep(f"proof {number}", draft)

    def draft(self, number: int) -> str:
        """A proof as the reader left it."""
        draft = self.memory.latest(f"proof {number}")
        return draft if isinstance(draft, str) else ""

    def state(self, number: int) -> str | None:
        state = self.memory.latest(f"exercise {number}")
        return state if state in (SOLVED, TRIED) else None
