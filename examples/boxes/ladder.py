"""The impedance of a ladder of three resistors r and two admittances s.

ratlift run --hex --vars r,s -- python3 examples/boxes/ladder.py
"""

import sys
from fractions import Fraction


def ladder(r: Fraction, s: Fraction) -> Fraction:
    z = r
    for _ in range(2):
        z = r + 1 / (s + 1 / z)
    return z


for line in sys.stdin:
    try:
        value = ladder(*(Fraction(int(word, 0)) for word in line.split()))
        print(f"{value.numerator:#x}/{value.denominator:#x}", flush=True)
    except ZeroDivisionError:
        print("undefined", flush=True)
