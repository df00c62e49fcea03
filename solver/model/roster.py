"""The crews in a situation: the duties that changes count from, and what of them is past."""

from collections import defaultdict

from solver.model.clock import Moment
from solver.model.crew import CrewAbsence, Duty, duties_by_crew, working_crews
from solver.model.pins import KeepCrew, KeepDuties
from solver.model.situation import Situation


class Roster:
    def __init__(self, situation: Situation) -> None:
        data, parent = situation.instance.crew, situation.parent
        assert data is not None
        self._situation = situation
        self.data = data
        self.has_left = situation.has_left
        given = parent.duties if parent and parent.duties else data.duties
        self.duties = tuple(duty for duty in given if duty.crew in data.crews)
        """Those of the plan that is being flown, else the planned ones."""
        self.reference = duties_by_crew(self.duties)
        self.crew_of = working_crews(self.duties)
        self.absences: defaultdict[str, list[CrewAbsence]] = defaultdict(list)
        for absence in situation.instance.disruptions.crew_absences:
            self.absences[absence.crew].append(absence)
        self.kept = {pin.crew for pin in situation.pins if isinstance(pin, KeepDuties)}
        """Crews that work no flight but their own."""
        self.pinned = [(pin.flight, pin.crew) for pin in situation.pins if isinstance(pin, KeepCrew)]
        """The only crew that may work a flight."""
        self.pinned += [(key, crew) for key, crew in self.crew_of.items() if crew in self.kept]

    def past(self, crew: str) -> list[Duty]:
        """The crew's duties, cut down to the legs that have left."""
        parts = ([leg for leg in d.legs if self.has_left(leg.flight)] for d in self.reference.get(crew, ()))
        return [Duty(crew, tuple(legs)) for legs in parts if legs]

    def first_briefing(self, crew: str) -> Moment:
        """The earliest start of a new duty: now, unless the crew has been called already."""
        situation, statuses = self._situation, self._situation.statuses
        briefing = self.data.rules[self.data.crews[crew].family].briefing
        called = (
            statuses[leg.flight].reference.departure - briefing
            for duty in self.reference.get(crew, ())
            for leg in duty.legs
            if leg.flight in statuses and not self.has_left(leg.flight)
        )
        return min([situation.clock, *called])
