"""A plan's speed, maintenance and crews in the REST API. A list is empty without the data for it."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_view
from rest_framework import generics

from recovery_site.api.plans import operations_serializers as serializers
from recovery_site.api.plans.views import PlanView, RowList
from recovery_site.plans import tables
from recovery_site.plans.planned_speed import summarise_speed
from solver.analysis import AllowanceRow, BayRow, CrewChange, CrewLegRow, CrewRow, CutRow, DutyRow, VisitRow


class StoredRows(RowList):
    row_type: Any
    narrowed_by = ""
    """The name of a field that the query parameter of the same name filters the rows by."""

    def rows(self) -> Sequence[Any]:
        rows = tables.load(self.plan(), self.row_type)
        wanted = self.narrowed_by and self.request.query_params.get(self.narrowed_by)
        return [row for row in rows if not wanted or getattr(row, self.narrowed_by) == wanted]


def _narrowed(field: str) -> Any:
    def decorate(view: type[StoredRows]) -> Any:
        view.narrowed_by = field
        parameter = OpenApiParameter(field, description=f"Only this {field}'s rows.")
        return extend_schema_view(get=extend_schema(parameters=[parameter]))(view)

    return decorate


class Speed(PlanView, generics.RetrieveAPIView):
    """The minutes gained and the fuel in all, and the cost of the same scenario at planned speed."""

    serializer_class = serializers.SpeedSummarySerializer

    def get_object(self) -> Any:
        plan = self.plan()
        return summarise_speed(plan, tables.load(plan, CutRow))


class Cuts(StoredRows):
    """Each flight that is sped up, with its minutes, fuel and reason."""

    row_type, serializer_class = CutRow, serializers.CutRowSerializer


@_narrowed("aircraft")
class Visits(StoredRows):
    """The maintenance visits that the plan chooses, each with its reason."""

    row_type, serializer_class = VisitRow, serializers.VisitRowSerializer


@_narrowed("aircraft")
class Allowances(StoredRows):
    """What each aircraft has left before a visit. A counter changes linearly between two rows."""

    row_type, serializer_class = AllowanceRow, serializers.AllowanceRowSerializer


@_narrowed("airport")
class Bays(StoredRows):
    """The bays in use at each station, over the whole window."""

    row_type, serializer_class = BayRow, serializers.BayRowSerializer


class Crews(StoredRows):
    """Each crew and reserve, with what it costs beyond its planned duties."""

    row_type, serializer_class = CrewRow, serializers.CrewRowSerializer


@_narrowed("crew")
class Duties(StoredRows):
    """Each duty against its limits."""

    row_type, serializer_class = DutyRow, serializers.DutyRowSerializer


@_narrowed("crew")
class CrewLegs(StoredRows):
    """The flights that each crew works or deadheads on."""

    row_type, serializer_class = CrewLegRow, serializers.CrewLegRowSerializer


@_narrowed("crew")
class CrewChanges(StoredRows):
    """Each change to a crew's work, with its reason, the most urgent first."""

    row_type, serializer_class = CrewChange, serializers.CrewChangeSerializer
