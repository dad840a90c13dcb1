"""Tables in the terminal. Users' text is never read as markup or as control codes."""

from collections.abc import Iterable

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from dynatax.reports.text_table import TextTable


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)


def say(text: str, style: str = "") -> None:
    Console(soft_wrap=True).print(Text(printable(text), style))


def show_wrapped(text: str) -> None:
    Console().print(Text(printable(text)))


def warn(text: str) -> None:
    Console(stderr=True, soft_wrap=True).print(Text(f"Warning: {printable(text)}", "yellow"))


def _longest_word(table: TextTable, column: int) -> int:
    return min(
        30, max((len(word) for row in table.rows for word in row[column].split()), default=0)
    )


def show(tables: Iterable[TextTable], justify: bool = True) -> None:
    """With `justify`, every column but the first holds numbers."""
    console = Console()
    for table in tables:
        grid = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
        for index, heading in enumerate(table.header):
            right = index > 0 and justify
            grid.add_column(
                Text(printable(heading)),
                justify="right" if right else "left",
                overflow="fold",
                min_width=_longest_word(table, index),
            )
        for row in table.rows:
            grid.add_row(*(Text(printable(cell)) for cell in row))
        console.print()
        say(table.title, "bold")
        console.print(grid)
        if table.note:
            console.print(Text(printable(table.note), "dim"))
