"""Answers a request that failed because another request deleted or changed something at the same moment."""

import logging
from collections.abc import Mapping
from uuid import UUID

from django.apps import apps
from django.core.exceptions import ObjectDoesNotExist
from django.db import DatabaseError, IntegrityError
from django.db.models import UUIDField
from django.http import Http404, HttpRequest, HttpResponse
from django.urls import ResolverMatch
from django.utils.deprecation import MiddlewareMixin

from recovery_site.core import errors
from recovery_site.core.storage import trouble_in

# These are the codes for a missing parent row and a duplicate row, in SQLite and then in PostgreSQL.
_CLASHES = {"SQLITE_CONSTRAINT_FOREIGNKEY", "SQLITE_CONSTRAINT_UNIQUE", "23503", "23505"}
_MORE_TRIES_TO_DELETE = 3

logger = logging.getLogger(__name__)


class LostRaceMiddleware(MiddlewareMixin):
    """Answers a lost race with 404 if the object in the address was deleted, and otherwise with 409."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        route = request.resolver_match
        if route is None or isinstance(error, Http404) or trouble_in(error):
            return None
        if names_something_deleted(route.kwargs):
            logger.info("What %s names was deleted meanwhile: %r", route.view_name, error)
            return errors.not_found(request, Http404())
        if not _is_clash(error):
            return None
        if request.method == "DELETE" or route.url_name == "delete":
            return _delete_again(request, route)
        logger.warning("%s clashed with another change", route.view_name, exc_info=error)
        return errors.conflict(request)


def names_something_deleted(arguments: Mapping[str, object]) -> bool:
    """Returns whether any UUID among a view's arguments is no longer in any table."""
    return not all(_exists(value) for value in arguments.values() if isinstance(value, UUID))


def _exists(key: UUID) -> bool:
    """Returns whether any table has this UUID. No two tables share one, so the table need not be known."""
    models = (model for model in apps.get_models() if isinstance(model._meta.pk, UUIDField))
    return any(model._base_manager.filter(pk=key).exists() for model in models)


def _is_clash(error: Exception) -> bool:
    if isinstance(error, IntegrityError):
        codes = {getattr(error.__cause__, name, None) for name in ("sqlite_errorname", "sqlstate")}
        return bool(codes & _CLASHES)
    # Django raises a bare DatabaseError when the row that it is told to update has gone.
    return isinstance(error, ObjectDoesNotExist) or (type(error) is DatabaseError and not error.__cause__)


def _delete_again(request: HttpRequest, route: ResolverMatch) -> HttpResponse:
    """Retries a deletion.

    Django lists the rows to delete before its transaction, which fails if another is added in between.
    """
    for _ in range(_MORE_TRIES_TO_DELETE):
        try:
            return route.func(request, *route.args, **route.kwargs)
        except IntegrityError:
            continue
    return errors.conflict(request)
