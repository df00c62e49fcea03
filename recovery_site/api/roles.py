"""Applies the roles of a workspace to every call of the API."""

from typing import Any

from rest_framework.permissions import BasePermission
from rest_framework.request import Request

from recovery_site.access import refuse_viewers


class ViewersOnlyRead(BasePermission):
    """Refuses a viewer's write before the call's body is read."""

    def has_permission(self, request: Request, view: Any) -> bool:
        refuse_viewers(request.user, view.kwargs)
        return True
