"""Every derivation, by the name that `aswproof derive` takes."""

from . import methods, rates, spreads
from .rates import Root
from .solving import Derivation

_MAIN = spreads.PAR_PAR, spreads.MVA, spreads.YIELD_ACCRETE, spreads.FORWARD_PRICE, spreads.FORWARD
DIFFERENTIABLE: dict[str, Derivation | Root] = {d.name: d for d in _MAIN}
DIFFERENTIABLE |= {root.name: root for root in (rates.YIELD, rates.Z_SPREAD)}
DERIVATIONS = {derivation.name: derivation for derivation in (*_MAIN, *methods.DERIVATIONS)}
EVERYTHING = DIFFERENTIABLE | DERIVATIONS
