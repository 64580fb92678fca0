from hypothesis import strategies as st

import triagelib as tl


def tenths(low, high):
    return st.integers(low, high).map(lambda k: k / 10)


# Any legal model, whatever hypotheses it breaks.
models = st.builds(
    tl.Model,
    n=st.integers(1, 6),
    alpha1=tenths(0, 10),
    u=tenths(0, 20),
    r1=tenths(0, 100),
    r2=tenths(0, 30),
    tau1=tenths(1, 50),
    tau2=tenths(1, 50),
    tau0=st.none() | tenths(1, 60),
    c0=st.none() | tenths(0, 200),
    c1=st.none() | tenths(0, 200),
    c2=st.none() | tenths(0, 200),
)
