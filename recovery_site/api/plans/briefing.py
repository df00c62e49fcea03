"""A plan's reasons, its decisions and its action list in the REST API."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view

from recovery_site.api.plans import filters, serializers
from recovery_site.api.plans.views import RowList
from recovery_site.plans import queries


@extend_schema_view(get=extend_schema(parameters=[filters.ReasonQuery]))
class Reasons(RowList):
    """Each change, with the disruption that it traces to or with what it gains."""

    serializer_class = serializers.ReasonRowSerializer

    def rows(self) -> Sequence[Any]:
        return queries.find_reasons(self.plan(), **self.query(filters.ReasonQuery))


@extend_schema_view(get=extend_schema(parameters=[filters.ActionQuery]))
class Decisions(RowList):
    """The sets of changes that must be accepted or rejected together, the most urgent first."""

    serializer_class = serializers.DecisionSerializer

    def rows(self) -> Sequence[Any]:
        return serializers.with_actions(
            queries.find_decisions(self.plan(), **self.query(filters.ActionQuery))
        )


@extend_schema_view(get=extend_schema(parameters=[filters.ActionQuery]))
class Actions(RowList):
    """What each desk must do, in order of when it is due."""

    serializer_class = serializers.ActionRowSerializer

    def rows(self) -> Sequence[Any]:
        return queries.find_actions(self.plan(), **self.query(filters.ActionQuery))


@extend_schema_view(get=extend_schema(parameters=[filters.RebookingQuery]))
class Rebookings(RowList):
    """The passengers who get other flights or cabins, or none, in order of when they must be told."""

    serializer_class = serializers.RebookingRowSerializer

    def rows(self) -> Sequence[Any]:
        return queries.find_rebookings(self.plan(), **self.query(filters.RebookingQuery))
