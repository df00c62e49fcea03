"""Keeps a request's method when Django redirects it to add the last slash, or to reach HTTPS."""

from collections.abc import Callable

from django.http import HttpRequest, HttpResponse, JsonResponse

from recovery_site.core.http import is_for_api


def keep_method(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Redirects a write with status 308, which keeps its method and body. After 301, clients send a GET."""

    def middleware(request: HttpRequest) -> HttpResponse:
        response = get_response(request)
        if response.status_code != 301 or request.method in ("GET", "HEAD"):
            return response
        if is_for_api(request):
            address = response["Location"]
            detail = f"Nothing was done. Send this request to {address}"
            response = JsonResponse({"detail": detail}, headers={"Location": address})
        response.status_code = 308
        return response

    return middleware
