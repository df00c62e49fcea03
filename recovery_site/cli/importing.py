"""``skymend import``."""

from pathlib import Path

import click

from recovery_site.cli.messages import Refusal, reading, warn, writing
from recovery_site.cli.options import dates_option, out_option, read_clock
from solver.analysis import with_storm
from solver.formats import (
    AIRLINE_FILES,
    SCHEDULE_FIELDS,
    TIMES,
    DateOrder,
    ImportChoices,
    Imported,
    LineError,
    Times,
    carry_over,
    import_path,
    read_bytes,
    read_date,
    read_instance,
    write_files,
    write_instance,
)
from solver.model import Day, Moment

WARNINGS = "warnings.log"
_WARNINGS_SHOWN = 40


def _day(context: click.Context, _option: click.Parameter, text: str | None) -> Day | None:
    try:
        return None if text is None else read_date(text, context.params.get("dates") or "day-first")
    except LineError as error:
        raise click.BadParameter(str(error)) from error


def _pairs(_context: click.Context, option: click.Parameter, texts: tuple[str, ...]) -> dict[str, str]:
    if not all("=" in text for text in texts):
        raise click.BadParameter(f"expected {option.metavar}")
    pairs = {name.strip(): value for name, _, value in (text.partition("=") for text in texts)}
    if option.name == "columns" and pairs.keys() - SCHEDULE_FIELDS.keys():
        raise click.BadParameter(f"the fields are {', '.join(SCHEDULE_FIELDS)}")
    return pairs


@click.command("import")
@click.argument("source", type=click.Path(path_type=Path))
@out_option
@click.option("--carrier", metavar="XX", default="", help="Take only this carrier's flights.")
@click.option("--from", "first", metavar="DATE", callback=_day, help="The first local date to take.")
@click.option("--to", "last", metavar="DATE", callback=_day, help="The last local date to take.")
@click.option(
    "--times",
    type=click.Choice(TIMES),
    show_default="as the headers say, else local",
    help="The clock of a flight list's times.",
)
@dates_option
@click.option(
    "--column",
    "columns",
    metavar="FIELD=HEADER",
    multiple=True,
    callback=_pairs,
    help="The header of a field that is not recognised, as in departure=Off.",
)
@click.option(
    "--zone",
    "zones",
    metavar="AIRPORT=ZONE",
    multiple=True,
    callback=_pairs,
    help="The time zone of an airport that is not known, or an airport near it, as in PFN=ECP.",
)
@click.option(
    "--like",
    metavar="AIRLINE",
    type=click.Path(path_type=Path),
    help="Another day of this airline, whose fleet, stations and settings fill the gaps.",
)
@click.option(
    "--fleet",
    metavar="FILE",
    type=click.Path(path_type=Path),
    help="A register of aircraft, in which the types of the tails are looked up.",
)
@click.option(
    "--storm-from",
    "storm",
    metavar="TIME",
    callback=read_clock,
    help="For a BTS day: limit the worst-hit airports, for 24 hours, to the movements that were really made.",
)
def import_(
    source: Path,
    out: Path,
    carrier: str,
    first: Day | None,
    last: Day | None,
    times: Times | None,
    dates: DateOrder | None,
    columns: dict[str, str],
    zones: dict[str, str],
    like: Path | None,
    fleet: Path | None,
    storm: Moment | None,
) -> None:
    """Make an airline's clean files from its schedule.

    SOURCE is a flight list (CSV or a workbook), a BTS on-time file, an SSIM file, or a folder or an archive
    with one. Every assumed value is spelt out in the files, and listed in assumptions.csv.
    """
    if source.resolve() in (out.resolve(), *((out / name).resolve() for name in AIRLINE_FILES)):
        raise Refusal(f"writing to {out} would replace {source}; give another --out")
    with reading():
        carried = carry_over(read_instance(like)) if like else {}
        carried |= {"fleet.csv": read_bytes(fleet)} if fleet else {}
        choices = ImportChoices(
            times=times,
            dates=dates,
            columns=columns,
            carrier=carrier.strip(),
            first=first,
            last=last,
            zones=zones,
            carried=carried,
        )
        imported = import_path(source, choices, warn)
    if storm is not None:
        try:
            imported = imported._replace(instance=with_storm(imported.instance, storm))
        except ValueError as error:
            raise click.BadParameter(str(error), param_hint="'--storm-from'") from error
    with writing(out):
        write_instance(imported.instance, out)
        notes = "".join(f"{warning}\n" for warning in imported.warnings).encode()
        write_files({WARNINGS: notes} if notes else {}, out, (WARNINGS,))
    _show(imported, out)


def _show(imported: Imported, out: Path) -> None:
    instance, warnings, tally = imported
    for warning in warnings[:_WARNINGS_SHOWN]:
        warn(warning)
    if len(warnings) > _WARNINGS_SHOWN:
        click.echo(f"All {len(warnings):,} warnings are in {out / WARNINGS}.", err=True)
    assumptions = instance.airline.assumptions if instance.airline else ()
    click.secho("Assumed", bold=True)
    for assumption in assumptions[:_WARNINGS_SHOWN]:
        click.echo(f"  {assumption.text}")
    if len(assumptions) > _WARNINGS_SHOWN:
        click.echo(f"  All {len(assumptions):,} assumptions are in {out / 'assumptions.csv'}.")
    passengers = sum(booking.count for booking in instance.bookings.values())
    click.echo(
        f"\n{tally}\nWrote {len(instance.rotations):,} flights, {len(instance.fleet):,} aircraft, "
        f"{len(instance.airports):,} airports, {passengers:,} passengers and "
        f"{len(instance.disruptions):,} disruptions to {out}"
    )
