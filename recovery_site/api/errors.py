from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from rest_framework.exceptions import ValidationError
from rest_framework.response import Response
from rest_framework.serializers import as_serializer_error
from rest_framework.views import exception_handler

from solver.formats import InputError


def handle_refusal(error: Exception, context: dict[str, Any]) -> Response | None:
    """What the shared functions refuse is a 400, with the messages by field as the pages show them."""
    if isinstance(error, DjangoValidationError):
        error = ValidationError(as_serializer_error(error))
    elif isinstance(error, InputError):
        error = ValidationError({"file": [str(problem) for problem in error.problems]})
    return exception_handler(error, context)
