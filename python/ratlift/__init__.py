"""Turns any function that computes exact fractions into the formula that it computes.

>>> import ratlift
>>> print(ratlift.recover(lambda x, y: 1 / x + 1 / y, "x y"))
(x + y)/(x*y)
"""

from ratlift._formula import RationalFunction
from ratlift._native import RecoveryError, __version__
from ratlift._operations import det, inverse, rref, simplify, solve
from ratlift._recover import recover

__all__ = [
    "RationalFunction",
    "RecoveryError",
    "__version__",
    "det",
    "inverse",
    "recover",
    "rref",
    "simplify",
    "solve",
]
