"""Run every bash and python block in the README and docs, in a copy of the repository.

A toml or csv block whose first line is `# name` is first saved under that name. Blocks that
install, test or benchmark take long, and run only with --all. Name pages to run only those.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
SLOW = ("pip install", "pytest", "benchmarks/")
RUNNERS = {"bash": ["bash", "-e", "-c"], "python": [sys.executable, "-c"]}


def run_page(page: Path, folder: Path, everything: bool) -> int:
    """Returns the number of blocks that failed."""
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    }
    failed = 0
    for language, code in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.S | re.M):
        if named := language in ("toml", "csv") and re.match(r"# (\S+\.\w+)\n", code):
            (folder / named[1]).write_text(code[named.end() :], encoding="utf-8")
        elif language in RUNNERS and (everything or not any(word in code for word in SLOW)):
            started = time.perf_counter()
            done = subprocess.run(
                [*RUNNERS[language], code],
                cwd=folder,
                env=environment,
                capture_output=True,
                text=True,
            )
            verdict = "FAILED" if done.returncode else "ok"
            seconds, opening = time.perf_counter() - started, code.splitlines()[0][:60]
            print(f"{verdict:6} {seconds:4.0f} s  {page.name}: {opening}", flush=True)
            if done.returncode:
                print(done.stderr[-2000:])
                failed += 1
    return failed


def main(arguments: list[str]) -> int:
    names = [argument for argument in arguments if argument != "--all"]
    pages = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary) / "repository"
        shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "out"))
        return sum(
            run_page(p, folder, "--all" in arguments) for p in pages if not names or p.name in names
        )


if __name__ == "__main__":
    sys.exit(1 if main(sys.argv[1:]) else 0)
