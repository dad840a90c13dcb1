"""Blocks declare what they have once, and a new one needs nothing else."""

import numpy as np
import pytest
from support import change, path

import dynatax
from dynatax.calibration import base_year, national
from dynatax.engine.problem import Plan
from dynatax.model import blocks, steps, unknowns, year


def model_of(economy, **settings):
    return Plan.of(economy.with_settings(settings), dynatax.Reform()).model


def test_no_name_is_declared_twice():
    every = [*blocks.CORE, *blocks.OPTIONAL]
    kinds = ("instruments", "parameters", "accounts", "unknowns")
    names = [item.name for block in every for kind in kinds for item in getattr(block, kind)]
    assert len(names) == len(set(names))


def test_every_hook_names_a_step():
    core = [*year.RATES, *year.YEAR, *year.REPORT, national.find_capital, national.fit]
    core += [
        base_year.lay_out,
        base_year.find_returns,
        base_year.place_firms,
        base_year.find_shares,
        base_year.close_accounts,
    ]
    for block in blocks.OPTIONAL:
        assert {*block.after, *block.instead_of} <= {step.__name__ for step in core}, block.name


def test_a_block_that_is_off_is_not_read(uk1980):
    assert "foreign_share" not in model_of(uk1980).names_read
    assert "foreign_share" in model_of(uk1980, foreign_share=0.1).names_read
    assert unknowns.count(model_of(uk1980)) == 6 * 5 + 7


def test_a_step_gets_only_what_it_names_and_ledgers_gather_lines():
    known = {"a": 2, "unread": 3, "yields": {"old": 1}}
    steps.run([lambda a, b=5: {"yields": {"new": a * b}}], known)
    assert known["yields"] == {"old": 1, "new": 10}


def test_scoring_on_the_host_gives_the_solved_revenue(uk1980):
    changes = [change("excise_rate", add=0.02), change("property_rate", add=0.01)]
    result = dynatax.solve(uk1980, dynatax.Reform(changes=changes))
    assert np.abs(result.revenue.closure / path(result, "gdp")[0]).max() == pytest.approx(
        0, abs=1e-9
    )
