from django.contrib import messages
from django.contrib.auth import login, update_session_auth_hash
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import User
from django.contrib.auth.views import LoginView
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django.views.decorators.http import require_http_methods, require_POST

from recovery_site.access import is_administrator, tokens_of
from recovery_site.accounts import registration
from recovery_site.accounts.forms import PasswordForm, SignUpForm, TokenForm
from recovery_site.accounts.middleware import RETURNING
from recovery_site.accounts.models import ApiToken
from recovery_site.core.http import SignedInRequest
from recovery_site.core.resending import form_fingerprint

_TOKEN_FORMS_REMEMBERED = 20


@login_not_required
def sign_in(request: HttpRequest) -> HttpResponseBase:
    if not User.objects.exists():
        return redirect("accounts:sign_up")
    context = {"sign_up_open": registration.sign_up_is_open()}
    response = LoginView.as_view(template_name="accounts/sign_in.html", extra_context=context)(request)
    if response.status_code == 302:
        request.session[RETURNING] = True
    return response


@login_not_required
@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def sign_up(request: HttpRequest) -> HttpResponse:
    if not registration.sign_up_is_open():
        return render(request, "accounts/sign_up_closed.html", status=403)
    form = SignUpForm(request.POST or None)
    if form.is_valid():
        user = registration.register(form.save(commit=False))
        login(request, user, backend="django.contrib.auth.backends.ModelBackend")
        return redirect("instances:home")
    return render(
        request, "accounts/sign_up.html", {"form": form, "first": not registration.has_administrator()}
    )


@never_cache
@require_http_methods(["GET", "HEAD", "POST"])
def account(request: SignedInRequest) -> HttpResponse:
    """Shows the account. A new token appears in the answer to its POST, so its secret is never stored."""
    form, secret = TokenForm(request.POST or None), None
    if form.is_valid():
        if not _is_first_sending(request):
            messages.info(
                request, "That token is already made. If you did not copy it, revoke it and make another."
            )
            return redirect("accounts:account")
        _, secret = ApiToken.issue(request.user, form.cleaned_data["name"])
        form = TokenForm()
    context = {
        "form": form,
        "secret": secret,
        "tokens": tokens_of(request.user),
        "sign_up_open": registration.sign_up_is_open(),
    }
    return render(request, "accounts/account.html", context)


def _is_first_sending(request: HttpRequest) -> bool:
    """Returns whether the token form is sent for the first time. A reload sends it again, however late."""
    fingerprint, earlier = form_fingerprint(request), request.session.get("token_forms", [])
    if fingerprint in earlier:
        return False
    if fingerprint:
        request.session["token_forms"] = [*earlier, fingerprint][-_TOKEN_FORMS_REMEMBERED:]
    return True


@sensitive_post_parameters()
@require_http_methods(["GET", "HEAD", "POST"])
def change_password(request: SignedInRequest) -> HttpResponse:
    form = PasswordForm(request.user, request.POST or None)
    if form.is_valid():
        update_session_auth_hash(request, form.save())
        messages.success(request, "Your password is changed. Other browsers have been signed out.")
        return redirect("accounts:account")
    return render(request, "accounts/password.html", {"form": form})


@require_POST
def revoke_token(request: SignedInRequest, token_id: str) -> HttpResponse:
    token = get_object_or_404(tokens_of(request.user), pk=token_id)
    token.delete()
    messages.success(request, f"The token “{token}” no longer works.")
    return redirect("accounts:account")


@require_POST
def set_sign_up(request: SignedInRequest) -> HttpResponse:
    if not is_administrator(request.user):
        raise PermissionDenied
    registration.set_sign_up(request.POST.get("open") == "yes")
    return redirect("accounts:account")
