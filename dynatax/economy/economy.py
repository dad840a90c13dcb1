"""An economy: the data from which the model is calibrated."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from dynatax.arrays import Array
from dynatax.economy.households import Households
from dynatax.economy.overlaps import broadest_first
from dynatax.economy.parameters import CONVENTIONS, STORED
from dynatax.errors import InputError, find_name, whole_number
from dynatax.model.declarations import ASSETS, Parameter

RECIPES = ("thesis", "accounts")
SWITCHES = ("convention", "households")
MAX_SECTORS = 150
MAX_GOODS = 500
MIN_HORIZON, MAX_HORIZON = 2, 2000
SHARE_TOLERANCE = 0.005  # shares rounded in print are accepted, and scaled to one


@dataclass(frozen=True, eq=False)
class Economy:
    """Accounts, tax rates and parameters for one country in one year.

    `values` maps each name in `dynatax show parameters` to a number or an array. A number
    stands for every industry, and a name that is left out takes its default.
    """

    name: str
    base_year: int
    sectors: tuple[str, ...]
    goods: tuple[str, ...]  # what households and the government buy
    good_sectors: tuple[str, ...]  # the industry that supplies each of them
    intermediate: np.ndarray = field(repr=False)  # goods in rows, users in columns
    values: Mapping[str, Any] = field(repr=False)
    recipe: str = "accounts"
    convention: str = "exact"
    unit: str = "money"  # such as "£m"
    horizon: int = 75
    description: str = ""
    households: Households | None = field(default=None, repr=False)
    ranges: Mapping[str, tuple[float, float]] = field(
        default_factory=dict, repr=False
    )  # for sweeps
    source: str = ""  # the built-in's name or the folder, for messages
    settings: Mapping[str, Any] = field(default_factory=dict)  # applied since it was loaded
    origin: "Economy | None" = field(default=None, repr=False)  # as it was before them
    files: tuple[Path, ...] = field(default=(), repr=False)  # that it was read from

    def __post_init__(self) -> None:
        where = self.source or self.name
        self._check_structure(where)
        values = {}
        for name in self.values:
            find_name("parameter", name, STORED, where)
        for name, parameter in STORED.items():
            given = self.values.get(name, parameter.default)
            if given is not None:
                values[name] = self._filled(parameter, given, where)
                parameter.check(values[name], where)
            elif self._needs(parameter):
                raise InputError(f"{where}: {name} is missing ({parameter.meaning}). Add it.")
        object.__setattr__(self, "values", values)
        self._check_shares(where)
        self._check_parts(where)

    @cached_property
    def in_use(self) -> set[str]:
        """The names that are off their defaults, and so may switch on a block of the model."""
        moved = {name for name, v in self.values.items() if (v != STORED[name].default).any()}
        return moved | {self.convention} | ({"households"} if self.households else set())

    @property
    def business_share(self) -> np.ndarray:
        by_name = ~np.isin(self.sectors, ("housing", "public_services"))
        return self.values.get("business_share", by_name * 1.0)

    def shape_of(self, parameter: Parameter) -> tuple[int, ...]:
        sectors = len(self.sectors)
        shapes = {"sector": (sectors,), "good": (len(self.goods),), "asset": (len(ASSETS), sectors)}
        return shapes.get(parameter.shape, ())

    def mask(
        self,
        parameter: Parameter,
        where: str,
        sectors: Sequence[str] | None = None,
        goods: Sequence[str] | None = None,
        assets: Sequence[str] | None = None,
    ) -> np.ndarray:
        """Ones at the entries of a parameter that the names select."""
        mask = np.ones(self.shape_of(parameter))
        for kind, names, valid, owners, applies in (
            ("sector", sectors, self.sectors, self._owners(parameter), parameter.shape != "scalar"),
            ("good", goods, self.goods, self.goods, parameter.shape == "good"),
            ("asset", assets, ASSETS, ASSETS, parameter.shape == "asset"),
        ):
            if names is None:
                continue
            if not applies:
                raise InputError(
                    f"{where}: {parameter.name} does not differ by {kind}. Leave the {kind}s out."
                )
            wanted = {find_name(kind, name, valid, where) for name in names}
            selected = np.array([owner in wanted for owner in owners])
            mask = mask * (selected[:, None] if kind == "asset" else selected)
        if not mask.any():
            raise InputError(f"{where}: these names select nothing. Name others, or none.")
        return mask

    def locate(self, key: str, where: str) -> tuple[Parameter, np.ndarray]:
        """The parameter and entries meant by `name`, `name.sector`, `name.asset.sector`..."""
        name, *parts = key.split(".")
        parameter = STORED[find_name("parameter", name, [*STORED], where)]
        return parameter, self.mask(parameter, where, **self.selectors(parameter, parts, where))

    def selectors(
        self, parameter: Parameter, parts: Sequence[str], where: str
    ) -> dict[str, list[str]]:
        """Sort names that follow a parameter's into sectors, goods and assets."""
        kinds = dict.fromkeys(self.goods, "goods") if parameter.shape == "good" else {}
        kinds |= dict.fromkeys(self.sectors, "sectors")
        if parameter.shape == "asset":
            kinds |= dict.fromkeys(ASSETS, "assets")
        selected: dict[str, list[str]] = {}
        for part in parts:
            name = find_name("sector", part, kinds, where)
            selected.setdefault(kinds[name], []).append(name)
        return selected

    def with_settings(self, settings: Mapping[str, Any], where: str = "set") -> "Economy":
        """A copy with other parameters, named as in a reform's `[set]` table.

        Among these settings a narrow name wins over a broad one. All win over earlier settings.
        """
        settings = flatten_settings(settings)
        if not settings:
            return self
        origin = self.origin if self.settings and self.origin else self
        values, recorded = dict(self.values), dict(self.settings)
        switches: dict[str, Any] = {}
        selections = {key: self._selection(key, where) for key in settings}
        for key in broadest_first(selections):
            (name, mask), value = selections[key], settings[key]
            if name == "convention":
                switches[name] = find_name("convention", str(value), CONVENTIONS, where)
            elif name == "households":
                switches[name] = origin._households_from(value, where)
                value = False if switches[name] is None else value
            else:
                parameter, value = STORED[name], as_number(value, f"{where}: {key}")
                parameter.check(value, where)
                values[name] = np.where(mask, value, self.entries(values, parameter, mask, where))
            recorded = self._overridden(recorded, name, mask) | {key: value}
        return replace(self, values=values, settings=recorded, origin=origin, **switches)

    def _selection(self, key: str, where: str) -> tuple[str, np.ndarray]:
        name = find_name("parameter", key.split(".")[0], [*STORED, *SWITCHES], where)
        return name, np.ones(()) if name in SWITCHES else self.locate(key, where)[1]

    def _overridden(self, recorded: dict[str, Any], name: str, mask: np.ndarray) -> dict[str, Any]:
        """What a new setting leaves of those before it, written so that all replay as one table."""
        left = {}
        for key, value in recorded.items():
            its_name, its_mask = self._selection(key, "set")
            if its_name != name or not (its_mask * mask).any() or its_mask.sum() > mask.sum():
                left[key] = value
                continue
            axes = {"asset": (ASSETS, self.sectors), "good": (self.goods,)}
            for entry in np.argwhere(its_mask > mask):
                labels = axes.get(STORED[name].shape, (self.sectors,))
                parts = (names[index] for names, index in zip(labels, entry, strict=True))
                own = ".".join([name, *parts])
                left[own] = recorded.get(own, value)
        return left

    def entries(
        self, values: Mapping[str, Array], parameter: Parameter, mask: np.ndarray, where: str
    ) -> Array:
        """The present entries of a parameter that is about to be set in part."""
        if parameter.name in values:
            return values[parameter.name]
        if not mask.all():
            raise InputError(
                f"{where}: {parameter.name} is inferred in this economy, so it cannot be set for "
                "some industries alone. Set it for all of them first."
            )
        return np.zeros_like(mask)

    def _households_from(self, value: Any, where: str) -> Households | None:
        if str(value).strip().lower() in ("false", "none"):
            return None
        if str(value).strip().lower() != "true":
            return Households.read(str(value), self)
        if self.households is None:
            raise InputError(f"{where}: {self.name} has no household table. Give a file's name.")
        return self.households

    def _owners(self, parameter: Parameter) -> tuple[str, ...]:
        return self.good_sectors if parameter.shape == "good" else self.sectors

    def _needs(self, parameter: Parameter) -> bool:
        if self.recipe == "thesis" and parameter.name in ("capital", "equity_premium"):
            return True
        return not parameter.optional and parameter.recipe in (None, self.recipe)

    def _filled(self, parameter: Parameter, given: Any, where: str) -> np.ndarray:
        shape = self.shape_of(parameter)
        try:
            return np.broadcast_to(np.array(given, float), shape)
        except ValueError:
            raise InputError(
                f"{where}: {parameter.name} must be one number or an array of shape {shape}."
            ) from None

    def _check_structure(self, where: str) -> None:
        find_name("recipe", self.recipe, RECIPES, where)
        if self.convention != "exact" and self.recipe != "thesis":
            raise InputError(
                f"{where}: the {self.convention} convention is only for economies calibrated by "
                'the thesis\'s recipe, such as uk1980. Use convention = "exact".'
            )
        for kind, names, limit in (
            ("industries", self.sectors, MAX_SECTORS),
            ("consumer goods", self.goods, MAX_GOODS),
        ):
            if not 1 <= len(names) <= limit:
                raise InputError(f"{where}: there are {len(names)} {kind}; give 1 to {limit}.")
            if any(name.lower() == "total" for name in names):
                raise InputError(f'{where}: "total" is among the {kind}. Remove or rename it.')
        if np.shape(self.intermediate) != (len(self.sectors),) * 2:
            raise InputError(f"{where}: the intermediate matrix needs a row and column a sector.")
        check_horizon(self.horizon, where)

    def _check_parts(self, where: str) -> None:
        values = self.values
        for name in self.in_use & STORED.keys():
            if STORED[name].default is not None and STORED[name].recipe not in (None, self.recipe):
                raise InputError(
                    f"{where}: {name} needs the {STORED[name].recipe} recipe. Remove it."
                )
        for row in np.flatnonzero(values["public_capital"] >= values.get("capital", np.inf)):
            raise InputError(
                f"{where}: public_capital is part of capital, so in {self.sectors[row]} it must be "
                "less. Lower it."
            )

    def _check_shares(self, where: str) -> None:
        totals = {"investment_good_share": self.values["investment_good_share"].sum()}
        assets = np.sum([self.values[f"share_{asset}"] for asset in ASSETS], axis=0)
        for sector, total in zip(self.sectors, assets, strict=True):
            totals[f"share_machinery and the other asset shares of {sector}"] = total
        for what, total in totals.items():
            if abs(total - 1) > SHARE_TOLERANCE:
                raise InputError(f"{where}: {what} must add up to 1, not {total:.4g}.")


def check_horizon(horizon: Any, where: str) -> None:
    if not MIN_HORIZON <= whole_number(horizon, f"{where}: the horizon") <= MAX_HORIZON:
        raise InputError(
            f"{where}: the horizon is {horizon}; give a whole number of years from "
            f"{MIN_HORIZON} to {MAX_HORIZON}."
        )


def flatten_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Turn nested tables, which is how TOML reads dotted keys, back into dotted keys."""
    flat: dict[str, Any] = {}
    for key, value in settings.items():
        inner = flatten_settings(value) if isinstance(value, Mapping) else {"": value}
        for rest, entry in inner.items():
            name = f"{key}.{rest}" if rest else str(key)
            if name in flat:
                raise InputError(f"{name} is set twice. Keep one.")
            flat[name] = entry
    return flat


def as_number(value: Any, where: str) -> float:
    """A number from TOML, Python or the command line; true and false are 1 and 0."""
    if isinstance(value, str):
        value = {"true": 1, "false": 0}.get(value.strip().lower(), value)
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{where} is {value!r}. Write one number, such as 0.35.") from None
