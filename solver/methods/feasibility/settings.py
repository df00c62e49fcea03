"""The settings of the search for valid routes."""

from dataclasses import dataclass

from solver.model.clock import HOUR


@dataclass(frozen=True)
class FeasibilitySettings:
    """The tuning values. Prices are multiples of ``money_unit``, and efforts are deterministic seconds."""

    pinned_price: float = 1e8
    """The price of cancelling a flight that a pin wants flown."""
    stranding_price: float = 1e6
    """The price of cancelling a flight with passengers who must arrive."""
    displacement_price: float = 1e5
    """The surcharge for taking from an aircraft with a required stop, which may then be stuck too."""
    delay_like_cancelling: int = 18 * HOUR
    """The delay, in minutes, that is estimated to harm passengers as much as a cancellation."""

    swap_partners: int = 3
    """The number of aircraft with which a stuck aircraft tries to swap flights."""
    mip_gap: float = 0.02
    """The relative gap at which the MIP stops. Its costs are only estimates."""
    mip_seconds: float = 1.0
    """The seconds for the first MIP. If it leaves an aircraft without a route, the next one gets more."""
    fruitless_draws: int = 20
    """How many draws of random prices in a row may bring no new route before the search gives up."""
    guided_share: float = 0.3
    """The share of the time for a search that follows pins or a plan, and so can prove nothing."""
    survey_seconds: float = 1.0
    """The seconds for finding further aircraft that have no route even alone, once one is known."""
    advice_seconds: float = 5.0
    """The seconds for finding the cause of a conflict, and again for trying the ``plain`` rule set."""

    seconds_per_pin: float = 10.0
    """The most seconds for finding out whether one pin can be dropped from a conflict."""
    pin_advice_seconds: float = 2.0
    """The seconds for trying conflicting pins under the ``plain`` rule set."""
    neighbourhood_sizes: tuple[int, ...] = (1, 2, 4, 8, 16, 32)
    """The numbers of aircraft that CP-SAT may reroute, for one fruitless try after another."""
    fruitless_rounds: int = 4
    """How many rounds through all those sizes may gain nothing before the search gives up."""
    effort_per_aircraft: float = 0.1
    """The effort for each aircraft of a neighbourhood. It doubles with each round."""
    effort_for_cost: float = 0.05
    """The effort for lowering the cost once the pins hold. Later stages lower it anyway."""
    near_minutes: int = 3 * HOUR
    """An aircraft is likely to help a flight if it lands at most this late for it, or twice this early."""
    pinned_weight: int = 3
    """The extra weight, in the choice of a neighbourhood, of a pinned flight that competes for a slot."""
    few_flights: int = 40
    """In a neighbourhood with more flights than this, ``further_delay`` applies."""
    further_delay: int = 6 * HOUR
    """The most minutes of further delay for a flight that no pin wants flown."""
    ferries: int = 24
    """The number of ferries that a neighbourhood is offered, besides one for each of its aircraft."""
    flights_in_proof: int = 160
    """The most flights with which CP-SAT tries to prove that pins conflict."""


SETTINGS = FeasibilitySettings()
