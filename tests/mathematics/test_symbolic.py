"""The package's own formulas, run on symbols: identities for all parameters at once."""

from types import SimpleNamespace

import pytest
import sympy as sp

from triagelib import formulas as f

n, a1, u, r1, r2, t0, t1, t2, c0, c1, c2 = sp.symbols("n a1 u r1 r2 t0 t1 t2 c0 c1 c2")
i, k = sp.symbols("i k")
a2 = 1 - a1
r0 = a1 * r1 + a2 * r2
tau_tilde, c_tilde = t0 - a1 * t1 - a2 * t2, c0 - a1 * c1 - a2 * c2
u_tilde = a1 * (r1 * t0 - r0 * t1) / r0
own, delay = r0 * u - c_tilde, u - tau_tilde  # positive under Assumption 1

m = SimpleNamespace(n=n, alpha1=a1, alpha2=a2, u=u, r0=r0, r1=r1, r2=r2, c0=c0)
vars(m).update(tau0=t0, tau1=t1, tau2=t2, number=lambda value: value)
vars(m).update(tau_tilde=tau_tilde, c_tilde=c_tilde, u_tilde=u_tilde)


def pairs(count):
    return count * (count - 1) / 2


def same(left, right):
    return sp.expand(sp.numer(sp.together(left - right))) == 0


@pytest.fixture(autouse=True)
def let_symbols_through(monkeypatch):
    stand_ins = {
        "_exact": lambda model, *_: model,
        "_pairs": pairs,
        "as_fraction": lambda value: value,
        "real": lambda name, value: value,
        "whole": lambda name, value, low=0: value,
        "min": lambda *branches: branches,
        "max": lambda *branches: branches,
    }
    for name, stand_in in stand_ins.items():
        monkeypatch.setattr(f, name, stand_in, raising=False)


def test_same_tells_expressions_apart():
    assert not same(f.v_tp1(m), f.v_tp2(m))


def test_pair_counting_gives_the_supplements_equations():
    service, alike = a1 * c1 + a2 * c2, a1**2 * r1 * t1 + a2**2 * r2 * t2
    shared = n * (n - 1) * r0 * u + c0 + (n - 1) * service + pairs(n - 1) * alike
    s6 = shared + pairs(n - 1) * a1 * (2 * a2 * r2 * t1 - r1 * u)
    s7 = shared + pairs(n - 1) * a2 * (2 * a1 * r1 * t2 - r2 * u)
    s8 = n**2 * r0 * u + n * service + pairs(n) * (2 * a1 * a2 * r2 * t1 + alike)
    assert same(f.v_tp1(m), s6 + (n - 1) * (a1 * r0 * t1 + a2 * r2 * t0))
    assert same(f.v_tp2(m), s7 + (n - 1) * (a1 * r1 * t0 + a2 * r0 * t2))
    assert same(f.v_taf(m), s8)


def test_proposition_1():
    first = own + pairs(n) * a1 * r1 * u + (n - 1) * a2 * r2 * delay
    assert same(f.v_taf(m) - f.v_tp1(m), first)
    second = (n - 1) * own + (pairs(n) * r0 + pairs(n - 1) * a1 * r1) * delay
    assert same(f.v_tp2(m) - f.v_nt(m), second + pairs(n) * r0 * u_tilde)


def test_proposition_2():
    crossing, floor = f.beta(m)
    slope = (n - 1) * (n / 2 * (a2 * r2 + r0) + a1 * r1)
    assert floor == 0
    assert same(f.v_tp1(m) - f.v_nt(m), slope * (u - crossing))
    limit = (r0 * u_tilde + a2 * r2 * tau_tilde) / (r0 + a2 * r2)
    assert same(sp.cancel(crossing.subs(n, 1 / k)).subs(k, 0), limit)


def test_proposition_3_is_where_the_line_crosses_three_corners():
    def line_meets(column, row, at):
        return same(f.switching_line(m, column).subs(u, at), row)

    assert f.u1(m)[0] == u_tilde
    assert line_meets(n, 0, at=f.u1(m)[1])
    assert line_meets(2, 0, at=f.u2(m)[0])
    assert line_meets(2, n - 2, at=f.u2(m)[1])


def test_the_gain_is_the_height_of_the_line():
    assert same(f.triage_gain(m, i, k), r2 * delay * (f.switching_line(m, i) - k))
