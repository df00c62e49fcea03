"""Refuses a write whose body has nothing that the call reads, which would otherwise be dropped in silence."""

import re
from collections.abc import Mapping
from typing import Any

from rest_framework.exceptions import ParseError, UnsupportedMediaType
from rest_framework.parsers import FormParser
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request
from rest_framework.serializers import Field, Serializer


class BodyIsUnderstood(BasePermission):
    """Refuses a body that has none of the call's fields.

    It is a permission because DRF checks those for every view, once it knows the caller.
    """

    def has_permission(self, request: Request, view: Any) -> bool:
        handler = getattr(view, str(request.method).lower(), None)
        if request.method in SAFE_METHODS or handler is None or request.method not in view.allowed_methods:
            return True
        body, fields = _read_body(request, view), _declared_fields(request, view, handler)
        if body and not _has_any(body, fields):
            takes = f"It takes: {', '.join(fields)}." if fields else "It takes no body."
            raise ParseError(f"This call understands nothing in the body. {takes}")
        return True


def _read_body(request: Request, view: Any) -> Any:
    readable = [parser.media_type for parser in view.parser_classes]
    try:
        body = request.data
    except UnsupportedMediaType:
        raise ParseError(f"The body's Content-Type must be {' or '.join(readable)}.") from None
    if request.content_type.startswith(FormParser.media_type):
        if list(body) == ["{}"]:
            return {}
        if next(iter(body), "").lstrip().startswith(("{", "[")):
            raise ParseError("The body is JSON, so send it with the header Content-Type: application/json.")
    return body


def _declared_fields(request: Request, view: Any, handler: Any) -> dict[str, Field]:
    """Returns the fields that the API's schema gives for the call, found as drf-spectacular finds them."""
    if request.method == "DELETE":
        return {}
    schema = getattr(handler, "kwargs", {}).get("schema", type(view.schema))()
    schema.view, schema.method = view, request.method
    has_serializer = getattr(view, "serializer_class", None) is not None
    declared = schema.get_request_serializer() if has_serializer or hasattr(handler, "kwargs") else None
    if isinstance(declared, Mapping):  # The call names a serializer for each media type.
        declared = next(iter(declared.values()))
    return _writable_fields(declared() if isinstance(declared, type) else declared)


def _writable_fields(serializer: Any) -> dict[str, Field]:
    if not isinstance(serializer, Serializer):
        return {}
    return {name: field for name, field in serializer.fields.items() if not field.read_only}


def _has_any(body: Any, fields: Mapping[str, Field]) -> bool:
    return isinstance(body, Mapping) and any(_is_read(name, body[name], fields) for name in body)


def _is_read(name: str, value: Any, fields: Mapping[str, Field]) -> bool:
    """Returns whether the call reads this entry of the body.

    A form writes a nested field as ``window.start``, and an item of a list as ``pins[0]``.
    """
    outer, _, inner = name.partition(".")
    field = fields.get(re.sub(r"\[.*", "", outer))
    nested = {inner: value} if inner else value
    if isinstance(field, Serializer) and nested and isinstance(nested, Mapping):
        return _has_any(nested, _writable_fields(field))
    return field is not None
