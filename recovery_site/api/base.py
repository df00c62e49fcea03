from collections.abc import Sequence
from typing import Any, cast

from django.contrib.auth.models import User
from django.db.models import QuerySet
from rest_framework.response import Response
from rest_framework.serializers import Serializer
from rest_framework.viewsets import GenericViewSet


class OwnedViewSet(GenericViewSet):
    """Calls on the caller's own things. To anybody else they do not exist."""

    lookup_value_converter = "uuid"

    @property
    def owner(self) -> User:
        return cast(User, self.request.user)

    def validated(self, serializer_class: type[Serializer]) -> dict[str, Any]:
        serializer = serializer_class(data=self.request.data, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def paged(self, rows: Sequence[Any] | QuerySet, serializer_class: type[Serializer]) -> Response:
        page = self.paginate_queryset(cast(Any, rows))
        return self.get_paginated_response(serializer_class(page, many=True).data)
