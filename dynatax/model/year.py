"""The model: one function of last year, this year and next year that returns named residuals.

The steady state is the same function with the three years equal.
"""

from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from dynatax.model import finance, firm, foreign, government, household, markets
from dynatax.model.blocks import CORE, OPTIONAL
from dynatax.model.declarations import Block, Named, Step, Unknown
from dynatax.model.steps import prefixed, reads, run
from dynatax.model.taxes import business, personal, products

# From the law to the rates that people meet. These run for this year, the next and the base year.
RATES = (business.business_rates, personal.personal_rates, products.product_rates)

YEAR = (
    # Firms
    foreign.source,  # pq = CES(p, e (1+τm))
    markets.price_capital,  # pk = Σ share pq
    firm.invest,  # I = (1+g) K′ − (1−δ) K;  adj = (α1/2)(I/K − α0)² K
    firm.pool_capital,
    firm.combine,  # K^(1−α) L^α
    firm.produce,  # Y
    # Households
    household.face_prices,  # Pc
    household.work,
    household.earn,  # w L
    personal.tax_earnings,
    household.spend,  # C = C0 (λ Pc)^−σ
    household.shop,
    # Trade
    markets.use_goods,
    foreign.trade,  # Z = Z0 (e/p)^ε
    foreign.pay_for_trade,
    # Profit, and who gets it
    firm.net_inputs,  # pn = (1−τy) p − Σ x pq
    firm.earn_profit,  # Π = pn Y − (1−τy) p adj − (1+τl) w L
    business.allow,  # N = (f+a) pk I + w̃ KT;  G KT′ = (1−w̃) KT + (1−z)(1−f) pk I
    firm.collect_cash,  # NCF = (1−τ) Π + τ N − τw pk K − (1−z) pk I
    finance.value_firm,  # (1+Γ) V = G (NCF′ + V′), at the cheapest leverage
    finance.pay_out,  # interest, dividends, gain
    # What firms choose
    firm.hire,  # (1+τl) w L = α pn Y
    business.value_pool,  # (1+Γ) A = τ′ w̃′ + (1−w̃′) A′
    firm.cost_investment,  # q = pk n + (1−τ)(1−τy) p α1 (I/K − α0)
    firm.value_stocks,
    firm.follow_q,  # V − G A KT′ = (1+g) K′ q
    # Saving, the government and the world
    household.save,  # λ (1+r̄) = λ′ (1 + (1−τp′) r)
    foreign.lend,  # F − F₋/G = m ((1+r̄) e′/e − 1 − (1−τp′) r)
    government.service_debt,
    government.buy,
    business.tax_business,
    personal.tax_incomes,
    products.tax_products,
    markets.clear_goods,
    markets.clear_labour,
    foreign.balance_payments,
    government.balance_budget,  # D − D₋/G = outlays − revenue
)

# What is said of a year. No equation depends on these.
REPORT = (
    household.count_receipts,
    finance.report_finance,
    firm.report_firms,
    foreign.report_trade,
    government.report_budget,
    household.report_households,
    markets.report_totals,
)


class Switches(NamedTuple):
    """Choices that change the form of the equations, and so the compiled program."""

    recipe: str  # by which the base year is calibrated
    blocks: tuple[str, ...]  # the optional ones that are on
    sizes: tuple[tuple[str, int], ...]  # of the unknowns' axes


@dataclass(frozen=True)
class Model:
    """The core's steps, with those of the optional blocks put in."""

    switches: Switches

    @staticmethod
    @cache
    def of(switches: Switches) -> "Model":
        return Model(switches)

    @cached_property
    def blocks(self) -> tuple[Block, ...]:
        return (*CORE, *(block for block in OPTIONAL if block.name in self.switches.blocks))

    @cached_property
    def unknowns(self) -> list[Unknown]:
        return [unknown for block in self.blocks for unknown in block.unknowns]

    @cached_property
    def sizes(self) -> dict[str, int]:
        return dict(self.switches.sizes)

    def steps(self, *core: Step) -> list[Step]:
        found = []
        for step in core:
            name = step.__name__
            others = [block.instead_of[name] for block in self.blocks if name in block.instead_of]
            found.append(others[-1] if others else step)
            found += [block.after[name] for block in self.blocks if name in block.after]
        return found

    @cached_property
    def assessing(self) -> list[Step]:
        return [step for step in self.steps(*YEAR) if hasattr(step, "is_assessed")]

    @cached_property
    def names_read(self) -> frozenset[str]:
        return frozenset(name for s in self.steps(*RATES, *YEAR, *REPORT) for name in reads(s))

    def rates(self, policy: Named, par: Named) -> Named:
        """The policy, and the rates that follow from it."""
        return policy | run(self.steps(*RATES), par | self.sizes | policy)

    def year(
        self,
        last: Named,
        now: Named,
        following: Named,
        policy: Named,
        next_policy: Named,
        par: Named,
    ) -> Named:
        """Everything that happens in one year, in equilibrium or out of it."""
        policy = government.with_closure(policy, now["closure"], par["closure_moves"])
        next_policy = government.with_closure(
            next_policy, following["closure"], par["closure_moves"]
        )
        known = par | self.sizes | now | self.rates(policy, par) | prefixed("last_", last)
        known |= prefixed("next_", following | self.rates(next_policy, par))
        run(self.steps(*YEAR), known)
        return known

    def report(self, year: Named) -> Named:
        run(self.steps(*REPORT), year)
        return year
