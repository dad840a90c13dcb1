"""The cache of compiled programs: private, and harmless when it is broken."""

import os
import stat

import numpy as np
import pytest

from dynatax.engine import program

traces = []


def doubled(inputs):
    traces.append(1)
    return {"twice": 2 * inputs}


@pytest.fixture
def run_afresh(tmp_path, monkeypatch):
    """Run as a new process would, and say whether that had to trace."""
    monkeypatch.setenv("DYNATAX_CACHE", str(tmp_path / "cache"))

    def run():
        monkeypatch.setattr(program, "_programs", {})
        traces.clear()
        assert list(program.run(doubled, np.arange(3.0))["twice"]) == [0, 2, 4]
        return bool(traces)

    return run


def test_a_second_run_compiles_nothing(run_afresh, tmp_path):
    assert [run_afresh(), run_afresh()] == [True, False]
    for path in (tmp_path / "cache").rglob("*"):
        assert stat.S_IMODE(path.stat().st_mode) & 0o077 == 0


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-9] + b"x" * 9])
def test_a_damaged_entry_is_compiled_again_and_mended(run_afresh, tmp_path, damage):
    run_afresh()
    (entry,) = (tmp_path / "cache").rglob("*.program")
    entry.write_bytes(damage(entry.read_bytes()))
    assert [run_afresh(), run_afresh()] == [True, False]


def test_a_cache_that_cannot_be_written_costs_only_time(run_afresh, tmp_path):
    (tmp_path / "cache").write_text("a file, not a folder")
    assert [run_afresh(), run_afresh()] == [True, True]


@pytest.mark.skipif(not hasattr(os, "getuid"), reason="needs POSIX permissions")
def test_a_cache_that_others_can_write_is_not_trusted(run_afresh, tmp_path):
    run_afresh()
    (tmp_path / "cache" / "programs").chmod(0o777)
    assert run_afresh()
