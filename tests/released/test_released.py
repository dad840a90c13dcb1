"""What users stored with a release, and what their scripts got from it, stays as it was."""

import json

import pandas as pd
import pytest
from released_script import HERE, PARTS

import dynatax

FIGURES = json.loads((HERE / "figures.json").read_text())


@pytest.mark.filterwarnings("ignore::dynatax.DynataxWarning")
@pytest.mark.parametrize("part", PARTS)
def test_the_script_gives_its_figures(part):
    found = part()
    for table, frozen in FIGURES[part.__name__].items():
        # A table's small entries are differences of its large ones, and no more exact than they.
        floor = max(1e-9, 1e-11 * max(map(abs, frozen.values())))
        assert {key: found[table][key] for key in frozen} == pytest.approx(frozen, 1e-9, floor)


@pytest.mark.filterwarnings("ignore:The horizon")
def test_a_saved_run_is_repeated_by_its_reform():
    again = dynatax.solve(None, HERE / "result/reform.toml", horizon=10).paths
    both = pd.read_csv(HERE / "result/paths.csv").merge(
        again, "left", ["year", "variable", "sector"]
    )
    assert both.reform_y.to_numpy() == pytest.approx(both.reform_x.to_numpy(), 1e-9, 1e-5)


def test_files_in_format_1_still_open_and_give_their_results():
    result = dynatax.solve(None, HERE / "format_1/reform.toml")
    assert result.economy.source.endswith("economy")
    assert result.change_pct("investment", 1980) == pytest.approx(5.929079, abs=1e-4)
