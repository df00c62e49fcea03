"""Random draws. Each search carries its own generator, so a seed decides them all."""

import numpy as np

from solver.methods.oscillation.kernels.state import Search
from solver.native import kernel

_STEP = np.uint64(0x9E3779B97F4A7C15)
_MIX = np.uint64(0xBF58476D1CE4E5B9)
_HALF = np.uint64(32)


@kernel
def _random_bits(s: Search) -> int:
    """Returns 32 random bits from a Weyl sequence, scrambled by one shift and multiplication."""
    state = np.uint64(s.random_state) + _STEP
    s.random_state = int(np.int64(state))
    return int(np.int64(((state ^ (state >> _HALF)) * _MIX) >> _HALF))


@kernel
def below(s: Search, limit: int) -> int:
    """Returns a random integer from 0 to ``limit - 1``."""
    return (_random_bits(s) * limit) >> 32


@kernel
def between(s: Search, low: int, high: int) -> int:
    """Returns a random integer from ``low`` to ``high``, both included."""
    return low + below(s, high - low + 1)


@kernel
def uniform(s: Search) -> float:
    """Returns a random number strictly between 0 and 1."""
    return (_random_bits(s) + 0.5) * 2.0**-32


@kernel
def chance(s: Search, probability: float) -> bool:
    """Returns True with this probability."""
    return uniform(s) < probability
