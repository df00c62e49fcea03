"""Fuzz the API with schemathesis: ``python fuzz/api.py --max-examples 50``. Options go to schemathesis.

The site is started here, on loopback and with no worker, from the newest stored sample. Calls are given that
sample's ids, and some of its names, so that they get past the first refusal. Deletions come last.
"""

import json
import logging
import os
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from recovery_site.cli.opening import open_site

SAMPLES = Path(__file__).resolve().parents[1] / "tests" / "site" / "stored"
# The schema cannot say which values make sense for an airline, and the API reads "7" as 7.
NOT_CHECKED = "positive_data_acceptance,negative_data_rejection"


def configuration() -> str:
    from recovery_site.core.timestamps import write_day, write_moment
    from recovery_site.plans.models import Plan, Share
    from recovery_site.runs.models import Run
    from solver.analysis.flights import flight_id

    plan, other = Plan.objects.filter(valid=True)
    scenario, airline = plan.scenario, plan.scenario.airline()
    flights = list(airline.schedule.values())[-8:]
    ids = {
        "plan_id": plan.pk,
        "other_id": other.pk,
        "scenario_id": scenario.pk,
        "share_id": Share.objects.get().pk,
        "flight_id": flight_id(flights[0].key),
    }
    own_ids = {"instances": scenario.instance_id, "scenarios": scenario.pk, "runs": Run.objects.get().pk}
    words = [
        *(flight_id(flight.key) for flight in flights),
        *(write_moment(flight.departure) for flight in flights),
        *{name for flight in flights for name in (flight.origin, flight.aircraft, write_day(flight.key.day))},
        *("0001-01-01T00:00", "9999-12-31T23:59", "9999-12-31", "passenger_delay"),
    ]
    return "\n".join(
        [
            f"dictionaries.words.values = {json.dumps(words)}",
            f"dictionaries.numbers.values = {[flight.key.number for flight in flights]}",
            'generation.dictionaries.string = { dictionary = "words", probability = 0.5 }',
            'generation.dictionaries.integer = { dictionary = "numbers", probability = 0.4 }',
            *(f'parameters."path.{name}" = "{value}"' for name, value in ids.items()),
            *(
                f'[[operations]]\ninclude-path-regex = "^/api/v1/{kind}/"\nparameters."path.id" = "{value}"'
                for kind, value in own_ids.items()
            ),
        ]
    )


def fuzz(folder: Path) -> int:
    from django.contrib.auth.models import User

    from recovery_site.accounts.models import ApiToken
    from recovery_site.core.backups import restore
    from recovery_site.core.server import listen

    restore(max(SAMPLES.glob("format-*.sqlite3.gz")))
    User.objects.update(is_staff=True)
    _, token = ApiToken.issue(User.objects.get(), "Fuzzing")
    (folder / "schemathesis.toml").write_text(configuration())
    server, address = listen("127.0.0.1", 0)
    threading.Thread(target=server.run, daemon=True).start()
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{address}api/v1/schema/"]
    command += ["--header", f"Authorization: Token {token}", "--exclude-checks", NOT_CHECKED]
    command += ["--phases", "coverage,fuzzing", *sys.argv[1:]]
    passes = (["--exclude-method", "DELETE"], ["--include-method", "DELETE"])
    return max(subprocess.run([*command, *methods], cwd=folder).returncode for methods in passes)


def main() -> None:
    os.environ.update(SKYMEND_DATABASE_URL="", SKYMEND_REDIS_URL="", SKYMEND_PUBLIC_URL="")
    with tempfile.TemporaryDirectory(prefix="skymend-fuzz-") as folder:
        open_site(Path(folder))
        logging.disable(logging.INFO)
        sys.exit(fuzz(Path(folder)))


if __name__ == "__main__":
    main()
