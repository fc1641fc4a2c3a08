"""Every derivation, by the name that `aswproof derive` takes."""

from . import spreads

DERIVATIONS = {
    derivation.name: derivation
    for derivation in (
        spreads.PAR_PAR,
        spreads.MVA,
        spreads.YIELD_ACCRETE,
        spreads.FORWARD_PRICE,
        spreads.FORWARD,
    )
}
