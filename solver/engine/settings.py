"""The tuning of the engine: how a run's time is shared among its stages."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True, kw_only=True)
class SharingSettings:
    """How the main method shares its time. Shares are of the time that is left, and lengths are seconds."""

    probe_share: float = 0.03
    """The largest share that the first, short round of the search takes."""
    probe_per_flight: float = 2e-4
    shortest_probe: float = 0.15
    look_ahead_at: tuple[float, ...] = (0.25, 0.5, 0.72)
    """The points of the long round at which it cools in a hurry, for a valid plan to fall back on."""
    look_ahead_share: float = 0.015
    """The length of such a look ahead, as a share of the round."""
    shortest_look_ahead_per_flight: float = 3e-3
    """A round with fewer seconds than this for each flight has no look ahead, which would be too short."""
    overtime: float = 0.3
    """The share by which a round may run over while it has no valid plan."""
    hurry: float = 1.0
    """The most seconds that a stopped round takes to cool."""
    most_for_columns: float = 0.25
    """The largest share that is kept for column generation."""
    second_seating_share: float = 0.1
    """Column generation gets time for a second run, as far as both runs fit into this share."""
    finish_share: float = 0.025
    """The share that the long round leaves for whichever stage gains most."""
    trial_share: float = 0.25
    """The share of the time then left that one of the papers' large steps gets."""
    shortest_trial_per_flight: float = 1e-3
    shortest_polish_per_flight: float = 1e-4
    weight_of_oscillation: int = 4
    """How many times as long as any other stage the search runs, when the stages are named."""
    handover_per_journey: float = 1.5e-5
    """The seconds that checking a plan is assumed to take for each journey, under a work limit."""
    moves_for_trouble: int = 900
    """The moves of a round on a small disruption, as a multiple of the squared number of changes."""
    least_trouble: int = 10
    fewest_rounds: int = 3
    trouble_per_round: int = 15
    """A small disruption gets one more round for every this many changes."""
    patience: int = 2
    """Those rounds end after this many in a row that gain less than the share ``least_gain``."""
    least_gain: float = 1e-3
    few_unhappy: float = 0.01
    """If fewer than this share of the journeys are then harmed, column generation is skipped."""


@dataclass(frozen=True, slots=True, kw_only=True)
class RunSettings:
    """How a run keeps to its time limit and reports its progress."""

    progress_seconds: float = 0.1
    """The least time between two reports of progress in one stage."""
    exit_seconds: float = 0.4
    """The seconds that the stages leave of the time limit for writing the result."""
    violations_named: int = 5
    """The most violations that the message of a conflict names."""
    small_day: int = 1_000
    """On a day of up to this many flights, the fallback is made before the search's first plan."""
    gain_beyond_fallback: float = 0.2
    """The share of its first plan's cost that a search must save for a postponed fallback to be left out."""
    share_within_delay_limit: float = 0.5
    """With no plan after this share of the time, the aircraft in conflict may be delayed without limit."""
    share_with_exemptions: float = 0.65
    """With no plan after this share, the limit is lifted for all."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CrewStageSettings:
    """How ``--method crew`` shares the time that is left."""

    first_share: float = 0.06
    """The share for a first plan, before the model takes whole fleets or crews are found for it."""
    search_share: float = 0.5
    """The share for the search, on a day whose fleets are too large for the model."""
    aircraft_first_share: float = 0.75
    """The share for the aircraft, in the baseline that plans them without crews."""
    crewing_share: float = 0.8
    """The share for finding crews. The rest is for cancelling the flights that still have none."""
    fleets_share: float = 0.65
    windows_share: float = 0.9
    steering_rounds: int = 4
    """How often the aircraft are planned again without the flights that got no crew."""
    worth_a_sweep: float = 0.002
    """The share of the cost that a sweep of windows must save for another to follow."""
    moves_per_window: int = 20_000
    """The moves that one window counts for under a work limit."""


@dataclass(frozen=True, slots=True, kw_only=True)
class MaintenanceStageSettings:
    """How ``--method maintenance`` works. A size counts pairs of an aircraft and a flight of its family."""

    small: int = 4_000
    """Up to this size, the fleet is solved as one model and not in groups first."""
    largest_for_a_bound: int = 12_000
    share: float = 0.6
    """The share of the time left that the model takes. The search has the rest."""
    share_for_groups: float = 0.3
    grace_seconds: float = 60.0
    """How long a first plan may take beyond the time limit, since a late one is of more use than none."""


@dataclass(frozen=True, slots=True, kw_only=True)
class CruiseStageSettings:
    """The shares of the time left that the model of cruise speeds takes."""

    share_alone: float = 0.9
    share_before_mending: float = 0.4
    """The share where the model's plan is expected to break rules that the model lacks."""


SHARING, RUN = SharingSettings(), RunSettings()
