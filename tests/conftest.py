"""All tests, and the processes that they start, share one fresh cache of compiled programs."""

import os
import tempfile

import pytest

if "PYTEST_XDIST_WORKER" not in os.environ and "DYNATAX_CACHE" not in os.environ:
    _cache = tempfile.TemporaryDirectory(prefix="dynatax-tests-")
    os.environ["DYNATAX_CACHE"] = _cache.name
os.environ.setdefault("JAX_NUM_CPU_DEVICES", "2")
# Unoptimised machine code halves the time to compile. One test runs the command without this.
os.environ.setdefault("XLA_FLAGS", "--xla_backend_optimization_level=0")


def pytest_collection_modifyitems(items):
    """The slowest files go first, so that neither worker is left running alone at the end."""
    items.sort(key=lambda item: item.path.parent.name != "search")


@pytest.fixture(scope="session")
def uk1980():
    import dynatax

    return dynatax.load_economy("uk1980")


@pytest.fixture(scope="session")
def overall(uk1980):
    import dynatax

    return dynatax.solve(uk1980, dynatax.load_reform("overall"))


@pytest.fixture
def command(capsys):
    """Run the command line in this process, and give its exit status and all that it printed."""
    from dynatax.cli.main import main

    def run(*arguments):
        with pytest.raises(SystemExit) as stopped:
            main([str(argument) for argument in arguments])
        printed = capsys.readouterr()
        return stopped.value.code, printed.out + printed.err

    return run
