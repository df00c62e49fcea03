import pytest
from django.core.exceptions import ImproperlyConfigured

from recovery_site.core import environment

READERS = {
    "TIME_ZONE": environment.time_zone,
    "DEBUG": lambda: environment.flag("SKYMEND_DEBUG"),
    "ALLOWED_HOSTS": environment.allowed_hosts,
    "PUBLIC_URL": environment.public_address,
    "PROXY_ADDRESS": environment.proxy_address,
    "DATABASE_URL": lambda: environment.database(environment.data_folder()),
    "REDIS_URL": environment.broker,
    "LOG_LEVEL": environment.log_level,
}


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("TIME_ZONE", zone) for zone in ("Paris", "Europe", "+01:00", "../UTC", "zone.tab")),
        ("DEBUG", "maybe"),
        *(("ALLOWED_HOSTS", hosts) for hosts in ("https://desk", "one, desk:8000", "*.example.com")),
        *(("PUBLIC_URL", url) for url in ("desk.example", "https://", "https://example.com/skymend")),
        *(("PROXY_ADDRESS", address) for address in ("localhost", "10.0.0.0/8")),
        *(("DATABASE_URL", url) for url in ("postgresql://db", "mysql://db/skymend")),
        *(("REDIS_URL", url) for url in ("redis://queue?db=first", "redis://queue?colour=red")),
        ("LOG_LEVEL", "loud"),
    ],
)
def test_a_bad_setting_is_refused_by_name(monkeypatch, name, value):
    monkeypatch.setenv(f"SKYMEND_{name}", value)
    with pytest.raises(ImproperlyConfigured, match=f"^SKYMEND_{name} "):
        READERS[name]()


@pytest.mark.parametrize(
    ("name", "value", "read"),
    [
        ("TIME_ZONE", "", "UTC"),
        ("TIME_ZONE", "Europe/Paris", "Europe/Paris"),
        ("DEBUG", "Off", False),
        ("ALLOWED_HOSTS", "desk, .example.com,[::2] *", ["desk", ".example.com", "[::2]", "*"]),
        ("PROXY_ADDRESS", "0:0::1", "::1"),
    ],
)
def test_a_good_setting_is_read(monkeypatch, name, value, read):
    monkeypatch.setenv(f"SKYMEND_{name}", value)
    assert READERS[name]() == read


def test_an_empty_key_file_is_named(tmp_path):
    (tmp_path / "secret_key").touch()
    with pytest.raises(ImproperlyConfigured, match="secret_key is empty"):
        environment.secret_key(tmp_path)
