import re
import stat
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client
from django.urls import reverse

from recovery_site.accounts.models import ApiToken
from recovery_site.core import environment

pytestmark = pytest.mark.django_db


def sign_up(name, password="correct horse battery"):
    return Client().post(
        reverse("accounts:sign_up"), {"username": name, "password1": password, "password2": password}
    )


def sign_in(name, password):
    return Client().post(reverse("accounts:sign_in"), {"username": name, "password": password}).status_code


def test_a_new_site_leads_to_the_first_account_which_alone_administers(client):
    assert "Welcome to Skymend" in client.get("/", follow=True).text
    sign_up("first")
    sign_up("second")
    assert dict(User.objects.values_list("username", "is_staff")) == {"first": True, "second": False}


def test_a_weak_password_is_refused():
    assert "too common" in sign_up("first", "password").text
    assert not User.objects.exists()


def test_an_administrator_turns_sign_up_off_and_on(admin_client, client):
    admin_client.post(reverse("accounts:set_sign_up"), {"open": "no"})
    assert sign_up("late").status_code == 403
    assert "Create an account" not in client.get(reverse("accounts:sign_in")).text
    admin_client.post(reverse("accounts:set_sign_up"), {"open": "yes"})
    assert sign_up("late").status_code == 302


def test_five_wrong_passwords_lock_that_sign_in_for_a_while(owner, stranger, password):
    assert [sign_in("owner", "wrong") for _ in range(5)] == [200, 200, 200, 200, 429]
    assert sign_in("owner", password) == 429
    assert sign_in("stranger", password) == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=6))
    assert sign_in("owner", password) == 302


def test_changing_the_password_signs_out_other_browsers_only(owner, owner_client, client, password):
    client.force_login(owner)
    new = {"new_password1": "another long phrase", "new_password2": "another long phrase"}
    owner_client.post(reverse("accounts:password"), {"old_password": password, **new})
    assert (owner_client.get("/").status_code, client.get("/").status_code) == (200, 302)
    assert sign_in("owner", "another long phrase") == 302


def test_a_token_is_shown_once_stored_as_a_digest_and_works_until_revoked(owner_client, client):
    page = owner_client.post(reverse("accounts:account"), {"name": "nightly"}).text
    secret = re.search(r'id="new-token">(\w+)<', page)[1]
    assert secret not in owner_client.get(reverse("accounts:account")).text
    assert secret not in str(list(ApiToken.objects.values()))

    headers = {"Authorization": f"Token {secret}"}
    assert client.get("/api/v1/instances/", headers=headers).status_code == 200
    owner_client.post(reverse("accounts:revoke_token", args=[ApiToken.objects.get().pk]))
    assert client.get("/api/v1/instances/", headers=headers).status_code == 401


def test_htmx_is_sent_to_sign_in_as_a_whole_page(client):
    response = client.get(reverse("runs:index"), headers={"HX-Request": "true"})
    assert response["HX-Redirect"] == f"{reverse('accounts:sign_in')}?next=/runs/"


def test_an_unknown_host_name_is_told_the_setting(client):
    response = client.get("/", headers={"Host": "desk.example"})
    assert response.status_code == 400 and "SKYMEND_ALLOWED_HOSTS" in response.text


def test_each_installation_makes_its_own_private_secret_key_once(tmp_path_factory):
    here, there = tmp_path_factory.mktemp("here"), tmp_path_factory.mktemp("there")
    assert environment.secret_key(here) == environment.secret_key(here) != environment.secret_key(there)
    assert stat.S_IMODE((here / "secret_key").stat().st_mode) == 0o600
