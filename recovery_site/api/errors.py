from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from rest_framework.exceptions import NotFound, ValidationError
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.views import exception_handler

from recovery_site.core.races import names_something_deleted
from solver.formats import InputError


def handle_refusal(error: Exception, context: dict[str, Any]) -> Response | None:
    """Turns a ``ValidationError`` or an ``InputError`` into status 400, with the messages by field."""
    is_refusal = isinstance(error, DjangoValidationError | InputError)
    if is_refusal and names_something_deleted(context["kwargs"]):
        error = NotFound()  # Its stored files were deleted during the call.
    elif isinstance(error, DjangoValidationError):
        error = ValidationError(as_serializer_error(error))
    elif isinstance(error, InputError):
        found = {"file": error.problems, "warnings": error.warnings}
        error = ValidationError({name: list(map(str, each)) for name, each in found.items() if each})
    return exception_handler(error, context)
