"""Announcements, repeals, temporary measures and closures."""

import numpy as np
import pytest
from support import LONG, change, overall_changes, path, quantities, solve

import dynatax
from dynatax.engine.problem import Plan

CUT = change("corporate_rate", to=0.35)


def test_nothing_moves_before_the_news_and_then_it_is_the_same_reform():
    late, now = solve(change("corporate_rate", to=0.35, start=1990)), solve(CUT)
    assert late.paths[late.paths.year < 1990].change_pct.abs().max() < 1e-10
    np.testing.assert_allclose(
        path(late, "investment")[10:], path(now, "investment")[:-10], rtol=1e-10
    )


def test_an_announcement_moves_investment_at_once():
    result = solve(change("corporate_rate", to=0.35, start=1984), announced=1980)
    assert result.change_pct("investment", 1980) > 1
    assert list(path(result, "corporate_rate", sector="energy")[3:5]) == [0.52, 0.35]


@pytest.mark.parametrize("closure", ["lump_sum", "personal_rate"])
def test_news_that_repeats_what_was_known_changes_nothing(closure):
    once = solve(CUT, closure=closure)
    twice = solve(
        CUT, change("corporate_rate", to=0.35, start=1985, announced=1985), closure=closure
    )
    np.testing.assert_allclose(path(twice, "revenue")[:30], path(once, "revenue")[:30], rtol=1e-7)
    np.testing.assert_allclose(
        path(twice, "investment")[:30], path(once, "investment")[:30], rtol=1e-7
    )
    assert abs(path(twice, "windfall")[5]) < 1e-7 * path(twice, "windfall")[0]
    assert twice.welfare_pct == pytest.approx(once.welfare_pct, abs=1e-4)


def test_a_cut_is_believed_and_then_repealed():
    promise = change("corporate_rate", to=0.35, start=1984)
    believed = solve(promise, announced=1980)
    repealed = solve(
        promise, change("corporate_rate", to=0.52, start=1984, announced=1983), announced=1980
    )
    np.testing.assert_allclose(path(repealed, "investment")[:3], path(believed, "investment")[:3])
    assert path(repealed, "capital")[3] == pytest.approx(path(believed, "capital")[3])
    assert path(repealed, "windfall")[3] < 0 < path(repealed, "windfall")[0]
    assert repealed.long_run.change_pct.abs().max() < 1e-8
    assert repealed.summary["walras_residual"] < 1e-9


def test_a_temporary_reform_returns_to_the_benchmark():
    result = solve(change("first_year_allowance", to=1, end=1982))
    invested = path(result, "investment", "change_pct")
    assert invested[2] > 5 * invested[3] > 0  # a rush, and then only the upkeep of what it built
    assert abs(invested[-1]) < invested[3] / 10
    assert result.long_run.change_pct.abs().max() < 1e-8


def test_changes_apply_in_file_order():
    result = solve(
        change("corporate_rate", path=[0.5, 0.45, 0.4]),
        change("corporate_rate", add=-0.05, start=1981, end=1982, sectors="Energy"),
        change("corporate_rate", times=0.5, start=1982),
    )
    np.testing.assert_allclose(
        path(result, "corporate_rate", sector="energy")[:5], [0.5, 0.4, 0.175, 0.2, 0.2]
    )
    np.testing.assert_allclose(
        path(result, "corporate_rate", sector="services")[:3], [0.5, 0.45, 0.2]
    )


def test_an_allowance_reaches_an_asset_through_the_asset_mix():
    aimed = solve(change("first_year_allowance", to=1, assets=["machinery"], sectors=["energy"]))
    by_hand = solve(change("first_year_allowance", to=0.4 + 0.495 * 0.6, sectors=["energy"]))
    np.testing.assert_allclose(aimed.paths.reform, by_hand.paths.reform, rtol=1e-9, atol=1e-9)


CLOSURES = (
    "vat_rate excise_rate personal_rate payroll_rate output_rate property_rate "
    "tariff_rate export_rate transfers government_spending"
)


@pytest.mark.parametrize("closure", CLOSURES.split())
def test_every_closure_balances_the_budget_with_the_lump_sum_fixed(closure):
    result = solve(
        change("payroll_rate", add=-0.005), closure=closure, set={"windfall_exempt": True}
    )
    assert result.summary["walras_residual"] < 1e-9
    assert abs(path(result, "lump_sum", "change_pct")).max() < 1e-10
    assert abs(result.value("closure").reform) > 1e-4


def test_a_tax_past_the_top_of_its_laffer_curve_cannot_pay():
    # In uk1980 a higher corporate rate loses revenue in the long run.
    assert solve(change("corporate_rate", add=0.01)).value("closure").reform < 0
    with pytest.raises(dynatax.NoEquilibrium, match="loses revenue in the long run"):
        solve(change("payroll_rate", add=-0.005), closure="corporate_rate")


def test_a_closure_finds_a_rate_on_the_far_side_of_its_laffer_curve():
    result = solve(change("payroll_rate", add=0.002), closure="capital_gains_rate", horizon=75)
    assert result.value("closure").reform < -0.05
    assert result.summary["walras_residual"] < 1e-9


def test_a_closure_with_no_base_is_no_equilibrium_and_not_bad_input():
    with pytest.raises(dynatax.NoEquilibrium, match="no base"):
        solve(CUT, closure="withholding_rate")


def test_a_closure_adds_the_same_points_to_each_rate_in_use():
    result = solve(CUT, closure="vat_rate")
    moved = path(result, "closure")
    np.testing.assert_allclose(path(result, "vat_rate", sector="energy_1"), 0.08 + moved)
    assert not path(result, "vat_rate", sector="manufacturing_9").any()


def test_debt_is_steered_to_its_target_at_its_speed():
    result = solve(
        CUT, closure="vat_rate", debt={"borrow_until": 1984, "target": 0.3, "speed": 0.25}
    )
    debt, gdp = path(result, "government_debt"), path(result, "nominal_gdp")
    np.testing.assert_allclose(
        (debt - 0.3 * gdp)[5:], 0.75 * (debt[4:-1] - 0.3 * gdp[5:]), atol=1e-3
    )
    assert result.value("government_debt").reform == pytest.approx(
        0.3 * result.value("nominal_gdp").reform
    )
    assert result.summary["walras_residual"] < 1e-9


def test_exempting_the_windfall_stops_the_closure_jumping(overall):
    assert path(overall, "revenue_windfall")[0] == pytest.approx(13_000, rel=0.05)
    exempt = solve(*overall_changes(), set={"windfall_exempt": True})
    assert not path(exempt, "revenue_windfall").any()
    np.testing.assert_allclose(quantities(exempt), quantities(overall), atol=1e-7)
    assert abs(np.diff(path(exempt, "closure"))[0]) < abs(np.diff(path(overall, "closure"))[0]) / 5


HARD = {
    "corporate rate to 0": ([change("corporate_rate", to=0)], {}),
    "corporate rate to 0.75": ([change("corporate_rate", to=0.75)], {}),
    "VAT for income tax": ([change("personal_rate", to=0)], {"closure": "vat_rate"}),
    "32-year ramp": (
        [change("corporate_rate", path=np.linspace(0.51, 0.2, 32))],
        {"horizon": LONG},
    ),
    "60 years out": (
        [change("corporate_rate", to=0.35, start=2040)],
        {"announced": 1980, "horizon": LONG},
    ),
} | {
    str(setting): (overall_changes(), {"set": setting, "horizon": 75})
    for setting in (
        {"ies": 0.2},
        {"ies": 1},
        {"ies": 2},
        {"import_elasticity": 1, "export_elasticity": 1},
        {"adjustment_cost": 0.5},
        {"capital_mobility": 1e9},
    )
}


@pytest.mark.parametrize("case", HARD)
def test_hard_cases_solve(case):
    changes, fields = HARD[case]
    summary = solve(*changes, **fields).summary
    assert summary["max_residual"] < 1e-9
    assert summary["walras_residual"] < 1e-9


@pytest.mark.parametrize("name", ["ies", "import_elasticity"])
def test_an_elasticity_of_one_lies_between_its_neighbours(name):
    below, at, above = (solve(CUT, set={name: value}).welfare_pct for value in (0.9999, 1, 1.0001))
    assert at == pytest.approx((below + above) / 2, abs=1e-8)


def test_what_the_closure_cannot_pay_for_is_refused_with_the_share_that_it_can():
    with pytest.raises(dynatax.NoEquilibrium, match="tariff_rate, cannot pay") as refusal:
        solve(change("transfers", times=10), closure="tariff_rate")
    share = int(str(refusal.value).split("only ")[1].split("%")[0]) / 100
    assert solve(change("transfers", times=1 + 9 * share), closure="tariff_rate").summary[
        "converged"
    ]
    with pytest.raises(dynatax.NoEquilibrium):
        solve(change("transfers", times=1 + 9 * (share + 0.05)), closure="tariff_rate")


@pytest.mark.parametrize(
    ("changes", "fields", "warning"),
    [
        (
            [change("corporate_rate", to=0.75)],
            {"set": {"adjustment_cost": 0.5}},
            "investment is negative",
        ),
        ([change("corporate_rate", to=0)], {"set": {"agency_cost": 0.15}}, "Leverage is negative"),
        ([change("personal_rate", to=0.1)], {"closure": "transfers"}, "transfers is negative"),
        ([change("first_year_allowance", to=1, start=2052)], {"announced": 1980}, "too short"),
    ],
)
def test_doubtful_paths_are_warned_of(changes, fields, warning):
    with pytest.warns(dynatax.DynataxWarning) as caught:
        result = dynatax.solve("uk1980", dynatax.Reform(changes=changes, **fields), horizon=75)
    assert any(warning in str(item.message) for item in caught)
    assert any(warning in text for text in result.summary["warnings"])


def test_a_horizon_that_cuts_the_reform_off_is_extended():
    reform = dynatax.Reform(changes=[change("corporate_rate", to=0.35, start=2070)])
    with pytest.warns(dynatax.DynataxWarning, match=f"extended to {LONG}"):
        assert dynatax.solve("uk1980", reform, horizon=40).paths.year.nunique() == LONG


def test_no_horizon_is_too_short_for_a_ten_year_score(uk1980):
    reform = dynatax.Reform(changes=[CUT, change("vat_rate", add=0.01, start=1984, announced=1984)])
    assert Plan.of(uk1980, reform, 5).horizon == 10
