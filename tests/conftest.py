import pytest
from hypothesis import settings

import triagelib as tl

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=60, database=None
)
settings.load_profile("seeded")


@pytest.fixture
def figure_1():
    return tl.Model(n=18, alpha1=0.8, u=0.5, r1=10, r2=2, tau1=2, tau2=4)
