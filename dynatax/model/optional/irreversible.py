"""Gross investment that cannot be negative: either q covers its cost, or none is made."""

from dynatax.arrays import Array, maximum
from dynatax.model.declarations import Block, Named, switch
from dynatax.model.optional import marginal_q


def bound_investment(
    equations: Named, investment_rate: Array, steepness: Array, base_profit_tax: Array
) -> Named:
    # Both sides then move alike with investment, so one Jacobian serves whichever binds.
    shortfall = -(1 - base_profit_tax) * steepness * investment_rate
    return {"equations": {"investment rule": maximum(equations["investment rule"], shortfall)}}


BLOCK = Block(
    "irreversibility",
    parameters=(switch("irreversible", "keeps gross investment from being negative"),),
    switched_by=("irreversible",),
    needs=(marginal_q.BLOCK,),
    after={"follow_q": bound_investment},
)
