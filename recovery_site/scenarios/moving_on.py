"""Edits and questions about a plan that was made before the scenario's clock last moved."""

from recovery_site.scenarios.snapshots import Snapshot, snapshot_clock, upgraded


def moved_on(snapshot: Snapshot, present: Snapshot) -> Snapshot:
    """Returns the snapshot with the clock and plan being flown of ``present``, so departed flights are fixed.

    Its disruptions and pins stay, so that costs can still be compared with those of the snapshot's plan.
    """
    if present.get("now") is None or snapshot_clock(present) < snapshot_clock(snapshot):
        return snapshot
    return upgraded(snapshot) | {"parent": present["parent"], "now": present["now"]}
