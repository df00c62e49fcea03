"""The flags that set what the ``operations`` profile charges."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, TypeVar

import click

from recovery_site.core.price_names import price_name
from solver.model import AMOUNTS, FLIGHTS_ONLY_NAME, PRICE_SETS, Prices

Command = TypeVar("Command", bound=Callable[..., Any])


def price_options(command: Command) -> Command:
    """Adds a flag for each price, ``--prices`` and ``--longest-delay``."""
    options = [
        click.option(
            "--prices",
            "price_set",
            type=click.Choice(PRICE_SETS),
            help="flights-only charges only the official cost and the four prices of changed flights.",
        ),
        click.option(
            "--longest-delay",
            metavar="MINUTES|none",
            callback=_longest_delay,
            show_default="6 hours, or 24 for a flight longer than 6 hours",
            help="The most that operations may delay any flight, on top of the disruption and of --from.",
        ),
        *map(_amount_option, AMOUNTS),
    ]
    for option in reversed(options):
        command = option(command)
    return command


def take_prices(usual: Prices, choices: dict[str, Any]) -> Prices:
    """Removes the flags of ``price_options`` from ``choices``, and returns ``usual`` as they change it."""
    given = {name: value for name in (*AMOUNTS, "longest_delay") if (value := choices.pop(name)) is not None}
    if price_set := choices.pop("price_set"):
        given["flights_only"] = price_set == FLIGHTS_ONLY_NAME
    prices = replace(usual, **given)
    if prices.flights_only and (idle := [name for name in AMOUNTS[4:] if name in given]):
        raise ValueError(f"{_flag(idle[0])} has no effect with flights-only prices; give --prices full")
    return prices


def _flag(name: str) -> str:
    return f"--price-{name.replace('_', '-')}"


def _amount_option(name: str) -> Callable[[Any], Any]:
    usual = getattr(Prices(), name)
    unset = "nobody is moved" if name == "bump" else "scaled to the instance's cost of flying"
    return click.option(
        _flag(name),
        name,
        metavar="AMOUNT",
        type=float,
        show_default=unset if usual is None else f"{usual:g}, unless the instance names its prices",
        help=f"What operations charges for {price_name(name).charged_for}.",
    )


def _longest_delay(_context: click.Context, _option: click.Parameter, text: str | None) -> int | str | None:
    if text is None or text.lower() == "none":
        return text and text.lower()
    if not text.isdecimal():
        raise click.BadParameter(f"give whole minutes, such as 180, or none, and not {text!r}")
    return int(text)
