from collections.abc import Iterable, Sequence
from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from rest_framework.exceptions import ValidationError
from rest_framework.generics import GenericAPIView
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.viewsets import GenericViewSet

from recovery_site.access import own_scenario, scenarios_of
from recovery_site.scenarios.models import Scenario
from solver.model import Moment


class OwnedView(GenericAPIView):
    """A view of objects in the caller's workspaces. Anybody else gets status 404 for them."""

    gives_files = False

    @property
    def owner(self) -> User:
        return cast(User, self.request.user)

    def get_serializer_context(self) -> dict[str, Any]:
        return {**super().get_serializer_context(), "clock": self._clock}

    def _clock(self) -> Moment | None:
        """Returns the clock of the scenario that the address is about, for a time that has no date."""
        for name, path in (("scenario_id", "pk"), ("pk", "pk"), ("plan_id", "plans")):
            if name in self.kwargs:
                scenario = scenarios_of(self.owner).filter(**{path: self.kwargs[name]}).first()
                return scenario.clock if scenario else None
        return None

    def validated(self, serializer_class: type[Serializer]) -> dict[str, Any]:
        serializer = serializer_class(data=self.request.data, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def paged(self, rows: Sequence[Any] | QuerySet, serializer_class: type[Serializer]) -> Response:
        page = self.paginate_queryset(cast(Any, rows))
        return self.get_paginated_response(serializer_class(page, many=True).data)

    def perform_content_negotiation(self, request: Request, force: bool = False) -> Any:
        """Chooses a renderer. A download is not refused when the client accepts only the file's own type."""
        return super().perform_content_negotiation(request, force or self.gives_files)


class OwnedViewSet(OwnedView, GenericViewSet):
    lookup_value_converter = "uuid"


class ScenarioView(OwnedView):
    """A call on one of the caller's own scenarios."""

    queryset = Scenario.objects.none()

    def scenario(self) -> Scenario:
        return own_scenario(self.owner, self.kwargs["scenario_id"])


def require_fields(attrs: dict[str, Any], names: Iterable[str], why: str) -> dict[str, Any]:
    if missing := [name for name in names if name not in attrs]:
        raise ValidationError(dict.fromkeys(missing, why))
    return attrs
