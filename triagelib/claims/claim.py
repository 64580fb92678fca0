"""What a claim is: hypotheses, and a conclusion made of comparisons."""

from dataclasses import dataclass

from .._inputs import InputError, instance
from ..hypotheses import HYPOTHESES, spelt_out
from ..model import Model
from .comparison import Comparison
from .trying import Conclusion, Outcome, try_on


@dataclass(frozen=True)
class Claim:
    """If a model meets the `hypotheses`, every comparison in `conclusion` holds.

    `hypotheses` are names from `triagelib.hypotheses`, where "assumption_1" stands for
    three of them. `conclusion` is a function of a model that returns or yields True,
    False or a Comparison.
    """

    name: str
    hypotheses: tuple[str, ...]
    conclusion: Conclusion

    def __post_init__(self) -> None:
        if not callable(self.conclusion):
            raise InputError(
                f"conclusion must be a function of a model, not {self.conclusion!r}."
            )
        names = tuple(spelt_out("hypotheses", self.hypotheses))
        object.__setattr__(self, "hypotheses", names)  # as a frozen dataclass must

    def outcome(self, model: Model) -> Outcome:
        """Try the conclusion on one model, whether or not it meets the hypotheses."""
        instance("model", model, Model)
        try:
            return try_on(model, self.conclusion, self.name)
        except Exception as error:
            error.add_note(f"{self.name} was being tried on {model!r}")
            raise

    def comparisons(self, model: Model) -> list[Comparison]:
        """Everything that the conclusion says of one model, true or false."""
        return self.outcome(model).comparisons

    def __repr__(self) -> str:
        lines = [f"\n  {h:19}{HYPOTHESES[h].statement}" for h in self.hypotheses]
        return f"{self.name} assumes{''.join(lines) or ' nothing'}"
