"""The docs' page of results, of which each benchmark writes its own part."""

import os
import platform
from pathlib import Path

import click

PAGE = Path(__file__).resolve().parents[1] / "docs" / "benchmarks.md"

docs_option = click.option(
    "--docs", default=PAGE, type=click.Path(dir_okay=False, path_type=Path), help="The page for the table."
)


def markers(benchmark: str) -> tuple[str, str]:
    return f"<!-- {benchmark} benchmark: start -->", f"<!-- {benchmark} benchmark: end -->"


def write_between_markers(page: Path, benchmark: str, text: str) -> None:
    """The rest of the page stays as it is. A page without the markers gets them at its end."""
    start, end = markers(benchmark)
    old = page.read_text(encoding="utf-8") if page.exists() else ""
    before, _, rest = old.partition(start)
    _, closed, after = rest.partition(end)
    if not closed:
        after = rest or "\n"
    page.parent.mkdir(parents=True, exist_ok=True)
    page.write_text(f"{before}{start}\n\n{text}\n\n{end}{after}", encoding="utf-8")


def machine() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return f"{os.cpu_count()} cores of {next(models, platform.machine())}, Python {platform.python_version()}"
