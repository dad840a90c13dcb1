"""Commands that share folders, and saved reforms that repeat their runs."""

import json
import os
import random
import shutil
import subprocess
import sys
from dataclasses import replace

import pytest
from support import LONG, ROOT

import dynatax
from dynatax.errors import InputError
from dynatax.files.manifest import MANIFEST

EXAMPLE = ROOT / "docs/example"
CALIBRATE = ("calibrate", EXAMPLE / "table_2021.csv", "--layout", EXAMPLE / "layout.toml")
GROUPS = "group,weight,earnings,spending\nlow,4,6,9\nhigh,1,40,44\n"


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != MANIFEST)
    return {path: path.read_bytes() for path in files if ".sweep-" not in str(path)}


def test_a_run_into_its_economys_folder_leaves_the_economy(command, tmp_path, uk1980):
    dynatax.save_economy(uk1980, tmp_path)
    before = contents(tmp_path)
    for _ in range(2):
        assert (
            command("run", "overall", "--economy", tmp_path, "--out", tmp_path, "--no-plots")[0]
            == 0
        )
    assert before.items() <= contents(tmp_path).items()


def test_a_run_does_not_replace_the_reform_that_it_read(command, tmp_path):
    out = ("--out", tmp_path, "--no-plots")
    command("run", "overall", *out)
    before = contents(tmp_path)
    status, printed = command("run", tmp_path / "reform.toml", "--set", "ies=1", *out)
    assert (status, "was read by this command" in printed) == (2, True)
    assert contents(tmp_path) == before
    assert command("run", tmp_path / "reform.toml", *out)[0] == 0  # which changes nothing


@pytest.mark.parametrize("seed", range(3))
def test_no_sequence_of_commands_loses_an_input_or_anothers_output(
    command, tmp_path, monkeypatch, seed
):
    chance, folders = random.Random(seed), [tmp_path / "a", tmp_path / "b"]
    writers, move, outcomes = {}, os.replace, set()
    for _ in range(14):
        out, other = chance.choice(folders), chance.choice(folders)
        saved = other / "reform.toml"
        reform = saved if saved.exists() and chance.random() < 0.5 else "corporate_cut"
        varied = ("--set", f"ies={chance.choice([0.7, 0.9])}", "--no-plots")
        arguments = chance.choice([
            ("run", reform, *varied),
            ("run", reform, *varied),
            ("compare", reform, "personal_cut", *varied),
            ("sweep", reform, "--vary", "size=0.5:1", "--method", "stroud", *varied),
            (*CALIBRATE, "--set", f"corporate_rate={chance.choice([0.2, 0.3])}"),
        ])  # fmt: skip
        countdown = [chance.randrange(1, 8) if chance.random() < 0.4 else -1]
        fault = chance.choice([PermissionError(13, "In use"), KeyboardInterrupt()])

        def failing(source, target, countdown=countdown, fault=fault):
            countdown[0] -= str(target).startswith(str(tmp_path))
            if countdown[0] == 0:
                countdown[0] = -1
                raise fault
            move(source, target)

        before = contents(tmp_path)
        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", failing)
            status, _ = command(*arguments, "--out", out)
        after = contents(tmp_path)
        outcomes.add(status)
        for path in {path for path, _ in before.items() ^ after.items()}:
            assert status == 0, (arguments, path)
            assert path != reform or reform not in arguments
            assert writers.setdefault(path, arguments[0]) == arguments[0]
    assert 0 in outcomes and len(outcomes) > 1


def test_a_reader_that_stops_early_does_not_stop_the_files(tmp_path, overall):
    arguments = [sys.executable, "-m", "dynatax", "run", "overall", "--no-plots", "--out", tmp_path]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
    assert (tmp_path / "paths.csv").exists()


def test_a_tilde_is_the_home_folder(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    dynatax.sweep(None, "overall", {"ies": (0.5, 1)}, method="stroud", out="~/sw", plots=False)
    assert [path.name for path in tmp_path.iterdir()] == ["home"]
    assert (tmp_path / "home/sw/draws.csv").exists()


IN_FILE = {"adjustment_cost": 10, "adjustment_cost.energy": 40, "first_year_allowance.energy": 0.9}
WAYS = {
    "a broad setting over the file's": lambda economy: (economy, {"adjustment_cost": 5}),
    "settings that cross": lambda economy: (economy, {"first_year_allowance.machinery": 0.2}),
    "a household table": lambda economy: (economy, {"households": "groups.csv", "vat_rate": 0.1}),
    "no household table": lambda economy: (economy, {"households": None}),
    "an economy's folder": lambda economy: ("mine", {"ies": 0.6}),
    "an economy made in Python": lambda economy: (
        replace(economy.with_settings({"ies": 1.1}), values=economy.values | {"ies": 0.5}),
        {},
    ),
}


@pytest.mark.parametrize("way", WAYS)
def test_the_saved_reform_repeats_the_run_when_all_else_is_gone(uk1980, tmp_path, monkeypatch, way):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    (tmp_path / "work/groups.csv").write_text(GROUPS)
    dynatax.save_economy(uk1980.with_settings({"agency_cost": 0.7}), "mine")
    economy, settings = WAYS[way](uk1980)
    reform = dynatax.load_reform("corporate_cut").replace(set=IN_FILE)
    result = dynatax.solve(economy, reform, set=settings)
    result.save("out", plots=False)
    monkeypatch.chdir(tmp_path)
    shutil.move("work/out", "moved")
    shutil.rmtree("work")
    assert dynatax.solve(None, "moved/reform.toml").welfare_pct == result.welfare_pct
    assert str(tmp_path) not in json.dumps(result.summary["reform"])


def test_a_horizon_that_was_given_is_saved_with_the_reform(tmp_path):
    result = dynatax.solve(None, "overall", horizon=LONG)
    result.save(tmp_path, plots=False)
    assert dynatax.solve(None, tmp_path / "reform.toml").welfare_pct == result.welfare_pct


@pytest.mark.parametrize("name", ["x" * 300, "x" * 300 + ".toml", "a\0b"])
def test_a_name_that_no_file_can_have_gets_a_short_message(overall, name):
    uses = (dynatax.load_reform, dynatax.load_economy, dynatax.calibrate, overall.save)
    for use in uses:
        with pytest.raises(InputError, match="cannot be used") as refusal:
            use(name)
        assert len(str(refusal.value)) < 200
