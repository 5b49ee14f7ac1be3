"""The years over which yearly amounts count, and the rate at which they are discounted."""

from dataclasses import replace

from scm.errors import InputError
from scm.model.chain import SupplyChain
from scm.model.time_rules import A_YEAR
from scm.text import listing, quoted

PROPOSED_YEARS, PROPOSED_DISCOUNT = 10, 0.03


def set_appraisal(chain: SupplyChain, **fields: float | None) -> SupplyChain:
    """Change `years` or `discount`. The one that is missing is proposed, and clearing either removes both."""
    if None in fields.values():
        if chain.has_yearly_costs:
            raise InputError("Yearly costs need both the years and the discount rate. For no discounting, enter 0.")
        if late := [measure.name for measure in chain.measures if measure.ready_months]:
            raise InputError(
                f"The time that {listing(late)} takes to be ready needs both the years and the discount rate."
            )
        return replace(chain, years=None, discount=None)
    proposed = {} if chain.years else {"years": PROPOSED_YEARS, "discount": PROPOSED_DISCOUNT}
    return replace(chain, **(proposed | fields))  # type: ignore[arg-type]


def ready_for(chain: SupplyChain, *over_time: float | None) -> SupplyChain:
    """The chain with the proposed appraisal, if these are its first yearly costs or times to build."""
    if chain.years or chain.has_yearly_costs or not any(over_time):
        return chain
    if chain.period.casefold() not in A_YEAR:
        raise InputError(f"A yearly cost needs a model whose period is a year, but it is {quoted(chain.period)}.")
    return set_appraisal(chain)
