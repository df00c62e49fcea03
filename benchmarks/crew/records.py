"""Cases that are saved as they finish, so that a benchmark can go on where it stopped."""

import json
import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, TypeAlias

Record: TypeAlias = dict[str, Any]


class Case(NamedTuple):
    name: str
    run: Callable[[], Record]


def measured(cases: Iterable[Case], file: Path, again: bool) -> dict[str, Record]:
    """All that the file holds, once each of these cases is in it."""
    records: dict[str, Record] = json.loads(file.read_text()) if file.exists() else {}
    file.parent.mkdir(parents=True, exist_ok=True)
    for case in cases:
        if again or case.name not in records:
            records[case.name] = case.run()
            print(case.name, records[case.name], file=sys.stderr)
            file.write_text(json.dumps(records, indent=1))
    return records


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [headings, ["---", *["--:"] * (len(headings) - 1)], *rows]
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)
