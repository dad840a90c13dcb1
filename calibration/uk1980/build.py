"""Build the uk1980 economy and the thesis's experiments from the figures in this folder."""

from pathlib import Path

import pandas as pd

from dynatax import Change, Economy, Reform
from dynatax.economy.economy_files import economy_files
from dynatax.reforms.reform_files import reform_text

HERE = Path(__file__).parent
PACKAGE_DATA = HERE.parents[1] / "dynatax" / "data"
AFTER_1984 = "writing_down_allowance_after_1984"


def read(name: str) -> pd.DataFrame:
    return pd.read_csv(HERE / f"{name}.csv", index_col=0)


def economy() -> Economy:
    values = read("scalars")["value"].to_dict()
    sectors, goods = read("sectors").drop(columns=AFTER_1984), read("consumer_goods")
    suppliers = goods.pop("sector")
    for table in (sectors, goods):
        values |= {name: column.to_numpy() for name, column in table.items()}
    return Economy(
        name="uk1980",
        description="The United Kingdom in 1980, five industries, from Kenc (1992)",
        base_year=int(values.pop("base_year")),
        unit="£m",
        recipe="thesis",
        sectors=tuple(sectors.index),
        goods=tuple(goods.index),
        good_sectors=tuple(suppliers),
        intermediate=read("intermediate").to_numpy(float),
        values=values,
        # Those of the thesis's sensitivity runs.
        ranges={"ies": (0.4, 1.2), "agency_cost": (0.1, 1.5), "adjustment_cost": (7.5, 30)},
    )


def reforms() -> dict[str, Reform]:
    """The settings that reproduce the thesis's tables; its text differs in places."""
    personal = [
        Change(instrument="personal_rate", to=0.25, label="Personal tax cut"),
        Change(instrument="dividend_credit", to=0.225, label="Personal tax cut"),
    ]
    vat = [Change(instrument="vat_rate", times=2, label="VAT doubled")]
    corporate = [Change(instrument="corporate_rate", to=0.35, label="Corporate rate cut")]
    later = [Change(instrument="corporate_rate", to=0.35, start=1984, label="Corporate rate cut")]
    label, sectors = "Allowances cut", read("sectors")
    allowances = [
        Change(instrument="first_year_allowance", to=0, label=label),
        Change(instrument="initial_allowance", to=0, label=label),
        *(
            Change(instrument="writing_down_allowance", to=rate, sectors=[sector], label=label)
            for sector, rate in sectors[AFTER_1984].items()
            if rate != sectors["writing_down_allowance"][sector]
        ),
    ]
    overall = personal + vat + corporate + allowances
    experiments = {
        "personal_cut": ("Personal tax cut", personal),
        "personal_cut_vat_rise": ("Personal tax cut and VAT rise", personal + vat),
        "corporate_cut": ("Corporate rate cut", corporate),
        "allowances_cut": ("Cut in capital allowances", allowances),
        "corporate_1984": ("The 1984 corporate reform", corporate + allowances),
        "overall": ("The UK reforms of the 1980s", overall),
        "overall_announced": (
            "The 1980s reforms, corporate cut in 1984",
            personal + vat + later + allowances,
        ),
    }
    built = {
        key: Reform(name=name, changes=changes) for key, (name, changes) in experiments.items()
    }
    for suffix, word, mobility in (("", "", 1e7), ("_low", "less ", 1e6), ("_high", "very ", 1e8)):
        built[f"overall_mobile{suffix}"] = Reform(
            name=f"The 1980s reforms, {word}mobile capital",
            changes=overall,
            set={"capital_mobility": mobility},
        )
    return built


def files() -> dict[str, str]:
    built = {f"economies/uk1980/{name}": text for name, text in economy_files(economy()).items()}
    return built | {f"reforms/{key}.toml": reform_text(reform) for key, reform in reforms().items()}


if __name__ == "__main__":
    for name, text in files().items():
        (PACKAGE_DATA / name).parent.mkdir(parents=True, exist_ok=True)
        (PACKAGE_DATA / name).write_text(text, encoding="utf-8", newline="")
