"""Write docs/parameters.md from the table against which dynatax checks its input."""

from pathlib import Path

from dynatax.reports.catalogue import TOPICS

INTRODUCTION = """# Instruments and parameters

`python docs/build_parameters.py` writes this page. Rates are fractions. A reform changes
instruments over time. `[set]` and `--set` change the benchmark value of any name here, and the
economy is calibrated again. Defaults apply where an economy's files are silent; `dynatax show NAME`
prints the built-in economies' values.
"""


def page() -> str:
    parts = [INTRODUCTION.strip()]
    for topic in ("instruments", "parameters", "accounts"):
        table = TOPICS[topic]()
        rows = [
            table.header,
            ["---"] * len(table.header),
            *([f"`{r[0]}`", *r[1:]] for r in table.rows),
        ]
        parts += [
            f"## {table.title}",
            "\n".join(f"| {' | '.join(row)} |" for row in rows),
            table.note,
        ]
    return "\n\n".join(filter(None, parts)) + "\n"


if __name__ == "__main__":
    Path(__file__).with_name("parameters.md").write_text(page(), encoding="utf-8")
