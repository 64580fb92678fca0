"""The linear model: one medic, N patients, and a cost for every minute of waiting."""

from collections.abc import Iterable
from dataclasses import FrozenInstanceError, dataclass
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ._inputs import Number, as_fraction, one_of, positive, probability, real, whole
from .arithmetic import number_type
from .hypotheses import HYPOTHESES, PROPOSITIONS, spelt_out

PARAMETERS = ("n", "alpha1", "u", "r1", "r2", "tau1", "tau2", "tau0", "c0", "c1", "c2")


# This writes no method. It only lets `dataclasses.asdict` and `fields` read a model.
@dataclass(init=False, repr=False, eq=False)
class Model:
    """The parameters of the paper's section 3.2. Frozen: see `replace`.

    Class 0 is untriaged, class 1 immediate and class 2 delayed.

    ==========  ======  ============================================================
    n           N       patients at time 0, all untriaged
    alpha1      α1      chance that triage finds class 1; α2 = 1 − α1
    u           u       mean time to triage one patient
    r1, r2      r_j     cost per unit of time spent waiting; r0 = α1 r1 + α2 r2
    tau1, tau2  τ_j     mean service time
    tau0        τ0      the same without triage; by default α1 τ1 + α2 τ2
    c1, c2      c_j     expected cost during one's own service; by default r_j τ_j
    c0          c0      the same without triage; by default α1 c1 + α2 c2
    ==========  ======  ============================================================

    Each is an attribute, and so are these, which follow from them:

    ==========  ======  ============================================================
    tau_tilde   τ̃       τ0 − α1 τ1 − α2 τ2: the service time that a label saves
    c_tilde     c̃       c0 − α1 c1 − α2 c2: the service cost that a label saves
    u_tilde     ũ       α1 (r1 τ0 − r0 τ1) / r0: triage never pays if u ≥ ũ
    delta       δ       u − τ̃: the time that a triage adds, net of what it saves
    epsilon     ε       r0 u − c̃: the net cost that it adds for that patient
    ==========  ======  ============================================================

    No parameter may be negative. The attributes are floats, unless you pass
    `exact=True` or any Fraction: then all are fractions. `model.is_exact` says which,
    and `model.exact()` gives the same model in fractions.

    >>> model = Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
    >>> model.r0, model.tau0, model.replace(alpha1=0.5).tau0
    (8.4, 2.4, 3.0)
    >>> model.exact().u_tilde
    Fraction(24, 35)
    """

    _frozen = False  # until __init__ has finished

    def __init__(
        self,
        n: int,
        alpha1: Number,
        u: Number,
        r1: Number,
        r2: Number,
        tau1: Number,
        tau2: Number,
        tau0: Number | None = None,
        c0: Number | None = None,
        c1: Number | None = None,
        c2: Number | None = None,
        *,
        exact: bool | None = None,
    ) -> None:
        self.n = whole("n", n, low=1)

        # What was given is kept apart, so that `replace` can tell it from a default.
        # Each check returns its number, or raises InputError. `real` allows 0 and up.
        self._given = {
            "alpha1": probability("alpha1", alpha1),
            "u": real("u", u),
            "r1": real("r1", r1),
            "r2": real("r2", r2),
            "tau1": positive("tau1", tau1),
            "tau2": positive("tau2", tau2),
        }
        if tau0 is not None:
            self._given["tau0"] = positive("tau0", tau0)
        for name, cost in ("c0", c0), ("c1", c1), ("c2", c2):
            if cost is not None:
                self._given[name] = real(name, cost)

        # Even a model of floats is worked out in fractions, and only then converted.
        # So a default τ̃ is 0, and not 1e-16.
        fractions = {name: as_fraction(x) for name, x in self._given.items()}
        self._fractions = _work_out(**fractions)
        if exact is None:
            exact = _has_a_fraction(self._given)
        convert = number_type(exact)  # see "Fractions or floats" below
        for name, fraction in self._fractions.items():
            setattr(self, name, convert(fraction))

        self._frozen = True

    # The attributes that `__init__` sets.
    n: int
    alpha1: Number
    alpha2: Number
    u: Number
    r0: Number
    r1: Number
    r2: Number
    tau0: Number
    tau1: Number
    tau2: Number
    c0: Number
    c1: Number
    c2: Number
    tau_tilde: Number
    c_tilde: Number
    u_tilde: Number
    delta: Number
    epsilon: Number

    def parameters(self) -> dict[str, Any]:
        """The arguments that it was given, less those left to their defaults."""
        return {"n": self.n, **self._given}

    def symbols(self) -> dict[str, Number]:
        """Every attribute in the two tables above but n, by name."""
        return {name: getattr(self, name) for name in self._fractions}

    def replace(self, **changes: Any) -> "Model":
        """A copy with some parameters changed and the defaults worked out afresh."""
        for name in changes:
            one_of("a parameter", name, PARAMETERS)
        exact = self.is_exact or _has_a_fraction(changes)
        return Model(**(self.parameters() | changes), exact=exact)

    __replace__ = replace  # the name that Python 3.13's copy.replace looks for

    # Fractions or floats. Read `number_type(exact)` as `Fraction if exact else float`.
    # Only the search for counterexamples ever overrules it, as claims/trying.py tells.

    @property
    def is_exact(self) -> bool:
        return isinstance(self.u, Fraction)

    def exact(self, exact: bool = True) -> "Model":
        """This model in fractions, with 0.8 read as 4/5; or in floats, given False."""
        if type(self.u) is number_type(exact):  # it is one already
            return self
        return Model(**self.parameters(), exact=exact)

    def number(self, value: Number) -> Number:
        """A result that was worked out from this model, in its kind of number."""
        convert = number_type(self.is_exact)
        # From fractions come fractions, so an exact result needs no converting. It may
        # also be infinity (the switching line if r2 = 0), which Fraction would refuse.
        return value if convert is Fraction else convert(value)

    # The paper's hypotheses: inequalities such as τ̃ < u, named in hypotheses.py.
    # PROPOSITIONS lists the six standard ones, which the paper's propositions assume.

    def hypotheses(self) -> dict[str, bool]:
        """Which of the paper's standard hypotheses this model meets, by name."""
        return {name: not self.broken([name]) for name in PROPOSITIONS}

    def broken(self, names: Iterable[str] = PROPOSITIONS) -> list[str]:
        """Of the hypotheses with these names, the statements of those that fail."""
        m = self.exact()
        names = spelt_out("names", names)  # checks each, and expands "assumption_1"
        hypotheses = [HYPOTHESES[name] for name in names]
        return [h.statement for h in hypotheses if not h.holds(m)]

    # A model is a value. It cannot change, and it equals its own exact form.

    def __setattr__(self, name: str, value: object) -> None:
        if self._frozen:
            raise FrozenInstanceError(
                f"A Model is frozen. Use model.replace({name}=...)."
            )
        super().__setattr__(name, value)

    def __delattr__(self, name: str) -> None:
        raise FrozenInstanceError("A Model is frozen.")

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return (self.n, self._fractions) == (other.n, other._fractions)

    def __hash__(self) -> int:
        return hash((self.n, frozenset(self._fractions.items())))

    # How it is shown: as code, and in a notebook as a table.

    def __repr__(self) -> str:
        given = (f"{name}={_as_code(getattr(self, name))}" for name in self._given)
        return f"Model(n={self.n}, {', '.join(given)})"

    def _repr_markdown_(self) -> str:
        spec = "" if self.is_exact else ".4g"
        shown = {name: format(value, spec) for name, value in self.symbols().items()}
        broken = "; ".join(self.broken())
        verdict = f"**Breaks** {broken}." if broken else "Meets every hypothesis."
        return TABLE.format(n=self.n, verdict=verdict, **shown)


@lru_cache  # fractions are slow, and `exact` asks for the same ones again
def _work_out(
    alpha1: Fraction,
    u: Fraction,
    r1: Fraction,
    r2: Fraction,
    tau1: Fraction,
    tau2: Fraction,
    tau0: Fraction | None = None,
    c0: Fraction | None = None,
    c1: Fraction | None = None,
    c2: Fraction | None = None,
) -> dict[str, Fraction]:
    """Every symbol by name: the parameters, their defaults, and what follows."""
    alpha2 = 1 - alpha1
    r0 = alpha1 * r1 + alpha2 * r2
    if c1 is None:
        c1 = r1 * tau1
    if c2 is None:
        c2 = r2 * tau2
    if tau0 is None:
        tau0 = alpha1 * tau1 + alpha2 * tau2
    if c0 is None:
        c0 = alpha1 * c1 + alpha2 * c2

    tau_tilde = tau0 - alpha1 * tau1 - alpha2 * tau2
    c_tilde = c0 - alpha1 * c1 - alpha2 * c2
    # If r0 = 0, waiting is free and there is nothing for triage to gain.
    u_tilde = alpha1 * (r1 * tau0 - r0 * tau1) / r0 if r0 else Fraction(0)
    return {
        "alpha1": alpha1,
        "alpha2": alpha2,
        "u": u,
        "r0": r0,
        "r1": r1,
        "r2": r2,
        "tau0": tau0,
        "tau1": tau1,
        "tau2": tau2,
        "c0": c0,
        "c1": c1,
        "c2": c2,
        "tau_tilde": tau_tilde,
        "c_tilde": c_tilde,
        "u_tilde": u_tilde,
        "delta": u - tau_tilde,
        "epsilon": r0 * u - c_tilde,
    }


def _has_a_fraction(arguments: dict[str, Any]) -> bool:
    return any(isinstance(value, Fraction) for value in arguments.values())


def _as_code(value: Number) -> str:
    """A decimal such as 0.8 where that loses nothing; otherwise Fraction(1, 3)."""
    decimal = f"{float(value):.15g}"
    loses_digits = isinstance(value, Fraction) and Fraction(decimal) != value
    return repr(value) if loses_digits else decimal


TABLE = """**Model:** N = {n} patients, triage time u = {u}

| Class | Share α | Cost rate r | Service time τ | Service cost c |
|:--|--:|--:|--:|--:|
| 0, untriaged | all | {r0} | {tau0} | {c0} |
| 1, immediate | {alpha1} | {r1} | {tau1} | {c1} |
| 2, delayed | {alpha2} | {r2} | {tau2} | {c2} |

τ̃ = {tau_tilde}, c̃ = {c_tilde}, ũ = {u_tilde}.
{verdict}"""
