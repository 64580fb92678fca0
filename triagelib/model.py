"""The linear model: one medic, N patients, and a cost for every minute of waiting."""

from collections.abc import Iterable
from dataclasses import FrozenInstanceError, dataclass
from fractions import Fraction
from typing import Any

from ._inputs import Number, as_fraction, one_of, positive, probability, real, whole
from .arithmetic import number_type
from .hypotheses import HYPOTHESES, PROPOSITIONS

PARAMETERS = ("n", "alpha1", "u", "r1", "r2", "tau1", "tau2", "tau0", "c0", "c1", "c2")
CHECKS = {"alpha1": probability, "tau0": positive, "tau1": positive, "tau2": positive}

TABLE = """**Model:** N = {n} patients, triage time u = {u}

| Class | Share α | Cost rate r | Service time τ | Service cost c |
|:--|--:|--:|--:|--:|
| 0, untriaged | all | {r0} | {tau0} | {c0} |
| 1, immediate | {alpha1} | {r1} | {tau1} | {c1} |
| 2, delayed | {alpha2} | {r2} | {tau2} | {c2} |

τ̃ = {tau_tilde}, c̃ = {c_tilde}, ũ = {u_tilde}.
{verdict}"""


@dataclass(frozen=True)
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

    Every quantity is a float, unless a parameter is a Fraction: then all are.

    >>> model = Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
    >>> model.r0, model.tau0, model.replace(alpha1=0.5).tau0
    (8.4, 2.4, 3.0)
    >>> model.exact().u_tilde
    Fraction(24, 35)
    """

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
    tau_tilde: Number  # τ̃ = τ0 − α1 τ1 − α2 τ2: service time that a label saves
    c_tilde: Number  # c̃ = c0 − α1 c1 − α2 c2: service cost that a label saves
    u_tilde: Number  # ũ = α1 (r1 τ0 − r0 τ1) / r0: no slower triage ever pays
    delta: Number  # δ = u − τ̃: the time that a triage adds, net of what it saves
    epsilon: Number  # ε = r0 u − c̃: the same for the patient's own cost
    _given: dict[str, Any]
    _fractions: dict[str, Fraction]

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
    ) -> None:
        n = whole("n", n, low=1)
        given = dict(zip(PARAMETERS[1:7], (alpha1, u, r1, r2, tau1, tau2), strict=True))
        optional = {"tau0": tau0, "c0": c0, "c1": c1, "c2": c2}
        given |= {name: value for name, value in optional.items() if value is not None}
        given = {name: CHECKS.get(name, real)(name, x) for name, x in given.items()}
        vars(self).update(n=n, _given=given, _fractions=_derive(given))
        vars(self).update(self._symbols(exact=Fraction in map(type, given.values())))

    def _symbols(self, exact: bool) -> dict[str, Number]:
        return {name: number_type(exact)(x) for name, x in self._fractions.items()}

    @property
    def is_exact(self) -> bool:
        return isinstance(self.u, Fraction)

    def exact(self, exact: bool = True) -> "Model":
        """This model in fractions, with 0.8 read as 4/5; in floats if given False."""
        if type(self.u) is number_type(exact):
            return self
        twin = object.__new__(Model)
        vars(twin).update(vars(self) | self._symbols(exact))
        return twin

    def number(self, value: Number) -> Number:
        """A result, in this model's kind of number."""
        kind = number_type(self.is_exact)
        return value if kind is Fraction else kind(value)

    def parameters(self) -> dict[str, Any]:
        """The arguments that it was given, less those left to their defaults."""
        return {"n": self.n, **self._given}

    def replace(self, **changes: Any) -> "Model":
        """A copy with some parameters changed and the defaults worked out afresh."""
        for name in changes:
            one_of("a parameter", name, PARAMETERS)
        changed = Model(**self.parameters() | changes)
        return changed.exact(self.is_exact or Fraction in map(type, changes.values()))

    __replace__ = replace  # for copy.replace

    def hypotheses(self) -> dict[str, bool]:
        """Which of the paper's standard hypotheses this model meets, by name."""
        return {name: not self.broken([name]) for name in PROPOSITIONS}

    def broken(self, names: Iterable[str] = PROPOSITIONS) -> list[str]:
        """The statements of the hypotheses that this model fails."""
        m = self.exact()
        return [HYPOTHESES[h].statement for h in names if not HYPOTHESES[h].holds(m)]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Model):
            return NotImplemented
        return (self.n, self._fractions) == (other.n, other._fractions)

    def __hash__(self) -> int:
        return hash((self.n, frozenset(self._fractions.items())))

    def __repr__(self) -> str:
        given = (f"{name}={_as_code(getattr(self, name))}" for name in self._given)
        return f"Model(n={self.n}, {', '.join(given)})"

    def _repr_markdown_(self) -> str:
        spec = "" if self.is_exact else ".4g"
        shown = {name: format(getattr(self, name), spec) for name in self._fractions}
        broken = "; ".join(self.broken())
        verdict = f"**Breaks** {broken}." if broken else "Meets every hypothesis."
        return TABLE.format(n=self.n, verdict=verdict, **shown)


def _refuse(model: Model, name: str, value: object) -> None:
    raise FrozenInstanceError(f"A Model is frozen. Use model.replace({name}=...).")


Model.__setattr__ = _refuse  # type: ignore[assignment, method-assign]


def _derive(given: dict[str, Number]) -> dict[str, Fraction]:
    """Every quantity, in fractions, so that a default τ̃ is 0 and not 1e-16."""
    q = {name: as_fraction(value) for name, value in given.items()}
    q["alpha2"] = 1 - q["alpha1"]

    def mix(name: str) -> Fraction:
        return q["alpha1"] * q[f"{name}1"] + q["alpha2"] * q[f"{name}2"]

    q.setdefault("c1", q["r1"] * q["tau1"])
    q.setdefault("c2", q["r2"] * q["tau2"])
    q["r0"] = mix("r")
    q["tau_tilde"] = q.setdefault("tau0", mix("tau")) - mix("tau")
    q["c_tilde"] = q.setdefault("c0", mix("c")) - mix("c")
    q["delta"] = q["u"] - q["tau_tilde"]
    q["epsilon"] = q["r0"] * q["u"] - q["c_tilde"]
    gain = q["alpha1"] * (q["r1"] * q["tau0"] - q["r0"] * q["tau1"])
    q["u_tilde"] = gain / q["r0"] if q["r0"] else Fraction(0)  # then gain is 0 too
    return q


def _as_code(value: Number) -> str:
    decimal = f"{float(value):.15g}"
    loses_digits = isinstance(value, Fraction) and Fraction(decimal) != value
    return repr(value) if loses_digits else decimal
