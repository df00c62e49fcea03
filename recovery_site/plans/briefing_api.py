"""A plan's reasons and its action list in the REST API."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view

from recovery_site.plans import queries, serializers
from recovery_site.plans.api import RowList


@extend_schema_view(get=extend_schema(parameters=[queries.ReasonQuery]))
class Reasons(RowList):
    """Each change, with the disruption that it traces to or with what it gains."""

    serializer_class = serializers.ReasonRowSerializer

    def rows(self) -> Sequence[Any]:
        return queries.find_reasons(self.plan(), **self.query(queries.ReasonQuery))


@extend_schema_view(get=extend_schema(parameters=[queries.ActionQuery]))
class Actions(RowList):
    """What each desk must do, in order of when it is due."""

    serializer_class = serializers.ActionRowSerializer

    def rows(self) -> Sequence[Any]:
        return queries.find_actions(self.plan(), **self.query(queries.ActionQuery))


@extend_schema_view(get=extend_schema(parameters=[queries.RebookingQuery]))
class Rebookings(RowList):
    """The passengers who get other flights or cabins, or none, in order of when they must be told."""

    serializer_class = serializers.RebookingRowSerializer

    def rows(self) -> Sequence[Any]:
        return queries.find_rebookings(self.plan(), **self.query(queries.RebookingQuery))
