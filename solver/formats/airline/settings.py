"""``settings.csv``: the currency, the passengers' rights, the costs and the allowed changes of type."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import permutations
from typing import Any

from solver.formats import names as roadef
from solver.formats.airline import costs, values
from solver.formats.airline.assumptions import Assumptions
from solver.formats.airline.headers import Columns
from solver.formats.airline.sources import Sources
from solver.formats.airline.tables import Fields, HeadedTable, write_table
from solver.formats.airline.times import read_date, read_time, show_iso
from solver.formats.limits import MAX_DAYS_FROM_WINDOW
from solver.formats.problems import LineError, quoted
from solver.formats.roadef import settings as scenario_settings
from solver.formats.text import cells
from solver.formats.text.table import Table
from solver.model.airline import AirlineData
from solver.model.clock import DAY
from solver.model.instance import Aircraft, CostTables, Instance, Period, Settings, Weights
from solver.model.options import CHANGE_PRICES, Prices
from solver.model.rights import EU_COUNTRIES, RIGHTS, converted

COLUMNS: Columns = {"setting": "name key", "value": ""}
WINDOW = ("window_start", "window_end")
_WEIGHTS = tuple(f"{name}_weight" for name in Weights._fields)
OWN_SETTINGS = (
    *("carrier", "currency", "euro_rate", "rights", "load_factor", "type_changes"),
    *(*costs.Costs._fields, *_WEIGHTS, *WINDOW),
)
_OF_A_SCENARIO = re.compile(r"price_\w+|prices|longest_delay|rules|pins|clock")
_RIGHTS_WORDING = {
    "eu261": "Passengers have the rights of EU 261",
    "us": "Passengers have the US right to a refund",
    "none": "Passengers are owed no compensation",
}
_USUAL = Settings(rules="plain")


class DaySettings:
    """The settings that the files give. ``complete`` assumes the others."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._given: dict[str, Any] = {}
        self._of_a_scenario: set[str] = set()
        """The names of the given settings that a ROADEF scenario has too."""
        self._price_tables: list[Table] = []
        self._places: dict[str, tuple[HeadedTable, int | None]] = {}
        self.currency, self.euro_rate, self.load_factor = "", 1.0, AirlineData().load_factor

    def read(self, table: HeadedTable, is_carried: bool) -> None:
        """Takes in a settings file. A later file's values replace an earlier one's."""
        lines: dict[str, int | None] = {}
        given: dict[str, Any] = {}
        rows: dict[int | None, str] = {}

        def add(row: Fields) -> None:
            name = row["setting"].lower().replace(" ", "_").replace("-", "_")
            if lines.setdefault(name, table.line) != table.line:
                raise LineError(f"{quoted(name)} is already on line {lines[name]}")
            if _OF_A_SCENARIO.fullmatch(name) and row["value"]:
                self._of_a_scenario.add(name)
                rows[table.line] = f"{name} {table.number(row['value'])}"
            elif row["value"] and not (is_carried and name in WINDOW):
                given[name] = _value(table, cells.choice(name, "the setting", OWN_SETTINGS), row["value"])
                if not is_carried:
                    self._places[name] = table, table.line

        table.read(add)
        if rows:
            self._price_tables.append(self._sources.keep_positional(table.positional(roadef.SETTINGS, rows)))
        if "currency" in given and given["currency"] != self._given.get("currency"):
            self._given.pop("euro_rate", None)
        self._given |= given

    def complete(self, countries: Iterable[str], currency_of_fares: str, assumptions: Assumptions) -> None:
        """Assumes each setting that is missing. ``countries`` has the country of each departure."""
        given, home = self._given, Counter(countries).most_common(1)[0][0]
        if "currency" not in given:
            usual = "EUR" if home in EU_COUNTRIES else "GBP" if home == "GB" else "USD"
            given["currency"] = currency_of_fares or usual
            reason = "as the fares are" if currency_of_fares else "going by where most flights leave"
            assumptions.add("currency", "", f"All amounts are in {given['currency']}, {reason}.")
        self.currency = given["currency"]
        if "euro_rate" not in given:
            given["euro_rate"] = costs.EURO_RATES.get(self.currency, 1.0)
            if self.currency not in costs.EURO_RATES:
                self._warn("currency", f"no rate is known for {self.currency}; give the setting euro_rate")
            if self.currency != "EUR":
                text = f"Assumed amounts are converted at {given['euro_rate']:g} {self.currency} to the euro."
                assumptions.add("euro_rate", "", text)
        self.euro_rate, self.load_factor = given["euro_rate"], given.get("load_factor", self.load_factor)
        if "rights" not in given:
            given["rights"] = "eu261" if home in EU_COUNTRIES | {"GB"} else "us" if home == "US" else "none"
            assumptions.add(
                "rights", "", f"{_RIGHTS_WORDING[given['rights']]}, going by where most flights leave."
            )
        for name, euros in costs.Costs()._asdict().items():
            if name not in given:
                given[name] = round(euros * self.euro_rate, 2)
                assumptions.add(
                    name, "", costs.COST_WORDING[name].format(f"{given[name]:,.2f} {self.currency}")
                )

    def cost_tables(self) -> CostTables:
        given = self._given
        return costs.cost_tables(
            costs.Costs(*(given[name] for name in costs.Costs._fields)),
            Weights(*(given.get(name, 1.0) for name in _WEIGHTS)),
            converted(RIGHTS[given["rights"]], self.euro_rate),
            self.currency,
        )

    def airline(self, carrier: str) -> AirlineData:
        """Returns the data that marks the day. ``carrier`` is the code that most flights have."""
        carrier = self._given.get("carrier", carrier)
        return AirlineData(carrier, euro_rate=self.euro_rate, load_factor=self.load_factor)

    def family_changes(
        self, fleet: Mapping[str, Aircraft], assumptions: Assumptions
    ) -> frozenset[tuple[str, str]]:
        families = {
            name.upper(): each.family for each in fleet.values() for name in (each.model, each.family)
        }
        written = self._given.get("type_changes")
        if written is None and len(set(families.values())) > 1:
            assumptions.add("type_changes", "", "No flight may be given to an aircraft of another family.")
        if written == "any":
            return frozenset(permutations(set(families.values()), 2))
        changes = set()
        for pair in written if isinstance(written, list) else ():
            if unknown := [name for name in pair if name.upper() not in families]:
                self._warn("type_changes", f"no aircraft is of the family or type {quoted(unknown[0])}")
            else:
                changes.add((families[pair[0].upper()], families[pair[1].upper()]))
        return frozenset(pair for pair in changes if pair[0] != pair[1])

    def window(self, usual: Period) -> Period:
        """Returns the window, with any end that the settings do not give taken from the usual one."""
        window = Period(*(self._given.get(name, end) for name, end in zip(WINDOW, usual, strict=True)))
        margin = MAX_DAYS_FROM_WINDOW * DAY
        if not usual.start - margin < window.start < window.end < usual.end + margin:
            table, line = next(self._places[name] for name in WINDOW if name in self._given)
            table.fail_at(
                line, f"the window must end after it starts, within {margin // DAY} days of the schedule"
            )
            return usual
        return window

    def with_prices(self, instance: Instance) -> Instance:
        """Returns the instance with the prices of changes, which have the same names as in ROADEF files."""
        settings = _USUAL
        for table in self._price_tables:
            settings = scenario_settings.read({roadef.SETTINGS: table}, instance).settings
        if not 0.5 < self.euro_rate < 2:
            unset = [name for name in CHANGE_PRICES if f"price_{name}" not in self._of_a_scenario]
            scaled: dict[str, Any] = {name: getattr(Prices(), name) * self.euro_rate for name in unset}
            settings = settings._replace(prices=replace(settings.prices, **scaled))
        return replace(instance, settings=settings._replace(rules="plain"))

    def _warn(self, name: str, message: str) -> None:
        if name in self._places:
            table, line = self._places[name]
            table.warn_at(line, message)


def _value(table: HeadedTable, name: str, cell: str) -> Any:
    match name:
        case "carrier":
            return values.label(cell, "the carrier")
        case "currency":
            if not re.fullmatch(r"[A-Za-z]{3}", cell):
                raise LineError(f"the currency must be a code such as EUR or USD, not {quoted(cell)}")
            return cell.upper()
        case "rights":
            return cells.choice(cell.lower().replace(" ", ""), "the rights", tuple(RIGHTS))
        case "type_changes":
            return cell.lower() if cell.lower() in ("any", "none") else _type_changes(cell)
        case "window_start" | "window_end":
            time = read_time(cell, name)
            return time.on(read_date(time.date), "")
    amount = cells.amount(table.number(cell.removesuffix("%").strip()), name)
    if name == "load_factor":
        amount = amount / 100 if cell.endswith("%") or amount > 1 else amount
        if amount > 1:
            raise LineError(f"the load factor must be from 0 to 100%, not {quoted(cell)}")
    if name == "euro_rate" and not 0.01 <= amount <= 50_000:
        raise LineError(f"euro_rate must be from 0.01 to 50,000, not {quoted(cell)}")
    return amount


def _type_changes(cell: str) -> list[list[str]]:
    pairs = [entry.split(">") for entry in re.sub(r" ?> ?", ">", cell).replace(",", " ").split()]
    if any(len(pair) != 2 for pair in pairs):
        example = "E-Jet>A320 for an A320 on an E-Jet's flight"
        raise LineError(f"type_changes must be any, none or pairs such as {example}, not {quoted(cell)}")
    return pairs


def setting_values(instance: Instance) -> dict[str, str]:
    """Returns an airline's settings as they are written, without the window and the prices of changes."""
    airline, tables = instance.airline or AirlineData(), instance.costs
    rights = [name for name, table in RIGHTS.items() if converted(table, airline.euro_rate) == tables.rights]
    amounts = {"euro_rate": airline.euro_rate, "load_factor": airline.load_factor}
    amounts |= costs.amounts_of(tables)._asdict()
    amounts |= {name: weight for name, weight in zip(_WEIGHTS, tables.weights, strict=True) if weight != 1}
    return {
        "carrier": airline.carrier,
        "currency": tables.currency,
        "rights": rights[0] if rights else "",
        "type_changes": " ".join(map(">".join, sorted(instance.family_changes))) or "none",
        **{name: values.show_number(amount) for name, amount in amounts.items()},
    }


def render_settings(instance: Instance, usual_window: Period) -> bytes:
    """Returns the file. It names an end of the window only if that is not the usual one."""
    rows = list(setting_values(instance).items())
    ends = zip(WINDOW, instance.window, usual_window, strict=True)
    rows += [(name, show_iso(end, "")) for name, end, usual in ends if end != usual]
    if instance.settings._replace(rules="plain") != _USUAL:
        written = scenario_settings.rows(instance)[roadef.SETTINGS]
        rows += [
            (name, value) for name, _, value in (line.partition(" ") for line in written) if name != "rules"
        ]
    return write_table(tuple(COLUMNS), rows)
