"""Reading reforms, and what is said of bad ones."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dynatax
from dynatax.reforms.reform_files import built_in_reforms, reform_text

CHANGE = '[[change]]\ninstrument = "corporate_rate"\n'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('[[change]]\ninstrument = "corprate_rate"\nto = 0.3', "corporate_rate"),
        (CHANGE + 'to = 0.3\nsectors = ["enrgy"]', "energy"),
        (CHANGE + "to = 35", "write 0.35 for 35%"),
        (CHANGE + "path = [0.5, 45]", "write 0.45"),
        (CHANGE + "add = -5", "write -0.05"),
        (CHANGE + "times = 80", "leaves corporate_rate at 41.6 in 1980"),
        (CHANGE + "to = nan", "finite"),
        (CHANGE + "to = true", "not true or false"),
        (CHANGE + "to = 0.3\nadd = 0.1", "exactly one"),
        (CHANGE + "to = 0.3\nstrat = 1984", "start"),
        (CHANGE + "to = 0.3\nstart = 4", "calendar year"),
        (CHANGE + "to = 0.3\nstart = 1984\nend = 1982", "before it starts"),
        (CHANGE + "to = 0.3\nannounced = 1984", "before it is announced"),
        (CHANGE + 'to = 0.3\nassets = ["machinery"]', "does not differ by asset"),
        ('closure = "vat"', "vat_rate"),
        ("[set]\nies = -1", "ies is -1"),
        ("[set]\ninterest_rate = 17.5", "write 0.175"),
        ("[set]\nadjustment_costs = 1", "adjustment_cost"),
        ("[debt]\nspeed = 0", "speed"),
        ("format = 2", "Upgrade"),
    ],
)
def test_a_bad_reform_names_the_file_and_the_fix(command, tmp_path, text, message):
    file = tmp_path / "mine.toml"
    file.write_text(text)
    status, printed = command("run", file, "--out", tmp_path / "out")
    assert status == 2
    assert "mine.toml" in printed
    assert message in printed
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_reform_reads_the_same_however_it_is_saved(tmp_path, encoding):
    file = tmp_path / "cut.toml"
    text = 'Name = "£ cut"\r\n[[Change]]\r\nInstrument = " Corporate Rate"\r\nTO = 0.35\r\n'
    file.write_bytes(text.encode(encoding))
    reform = dynatax.load_reform(file)
    assert reform.name == "£ cut"
    assert reform.changes == (dynatax.Change(instrument="corporate_rate", to=0.35),)


@settings(max_examples=30, derandomize=True, deadline=None, database=None)
@given(st.lists(st.floats(0, 0.99), min_size=1, max_size=5), st.text("a$\"'\\\n£<", max_size=8))
def test_a_reform_survives_being_written(tmp_path_factory, rates, name):
    changes = [dynatax.Change(instrument="corporate_rate", path=rates, sectors=["energy"])]
    reform = dynatax.Reform(
        name=name, changes=changes, set={"adjustment_cost.energy": 2.0}, debt={}
    )
    file = tmp_path_factory.mktemp("reform") / "r.toml"
    file.write_text(reform_text(reform), encoding="utf-8")
    assert dynatax.load_reform(file).model_dump() == reform.model_dump()


def test_every_built_in_loads():
    assert all(dynatax.load_reform(name).name for name in built_in_reforms())
    assert {"overall", "overall_announced", "overall_mobile_low"} <= set(built_in_reforms())
