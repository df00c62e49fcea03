"""``python -m benchmarks.crew``: writes its tables into the docs, and ends with 1 if a target is missed."""

import argparse
import sys
from pathlib import Path

from benchmarks.crew import closures, networks
from benchmarks.crew.records import measured
from benchmarks.page import PAGE, machine, write_between_markers
from solver.crew.stage import prepare

_PARTS = ("closures", "networks")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.crew", description=__doc__)
    parser.add_argument("--part", choices=_PARTS, help="this part alone")
    parser.add_argument(
        "--only", default="", help="the cases whose names start so, such as A04 or 'S01 at 07'"
    )
    parser.add_argument("--material", type=Path, help="the ROADEF folder, which the networks need")
    parser.add_argument("--again", action="store_true", help="measure finished cases anew")
    parser.add_argument("--results", type=Path, default=Path("build/crew"))
    parser.add_argument("--page", type=Path, default=PAGE.with_name("crew.md"))
    given = parser.parse_args()
    if given.part != "closures" and not (given.material and (given.material / "instances").is_dir()):
        parser.error("the networks need --material, a folder that holds instances/")
    prepare()
    all_met = True
    for part in [given.part] if given.part else _PARTS:
        cases = closures.cases() if part == "closures" else networks.cases(given.material)
        chosen = (case for case in cases if case.name.startswith(given.only))
        records = measured(chosen, given.results / f"{part}.json", given.again)
        text, met = (closures if part == "closures" else networks).report(records)
        write_between_markers(given.page, f"crew {part}", f"Measured on {machine()}.\n\n{text}")
        all_met &= met
    return 0 if all_met else 1


if __name__ == "__main__":
    sys.exit(main())
