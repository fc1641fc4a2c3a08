"""Take a formula further, and check it against the numbers: python explore.py"""

from pathlib import Path

import sympy

import aswproof

here = Path(__file__).parent
files = here / "treasury.csv", here / "treasury-curve.csv"

# How the MVA spread moves with the price, under one curve, where the floater's premium is zero.
slope = sympy.factor(aswproof.derive("mva", "price").subs({"epsilon": 0}))
print("d MVA / d price =", slope)

# Its sums follow from the spread and its own slope, which is -1 / (100 A).
marks = aswproof.price(*files)
par = aswproof.sensitivity(*files, of="par_asw_bp", wrt="clean_price")["first"][0]
price, annuity = marks["dirty_price"][0], -100 / par
sums = {"A": annuity, "P": price, "B": price + marks["par_asw_bp"][0] * annuity / 100}
by_formula = 1e4 * float(slope.subs(sums))
by_kernel = aswproof.sensitivity(*files, of="mva_asw_bp", wrt="clean_price")["first"][0]
print(f"bp a point: {by_formula:.6f} from the formula, {by_kernel:.6f} from the fast route")
assert abs(by_formula - by_kernel) < 1e-9
