"""The site's own settings, on a data folder that lasts for one test session."""

import atexit
import os
import shutil
import tempfile
from pathlib import Path

os.environ["SKYMEND_DATA_DIR"] = tempfile.mkdtemp(prefix="skymend-tests-")
atexit.register(shutil.rmtree, os.environ["SKYMEND_DATA_DIR"], ignore_errors=True)

# The tests empty their database, so they never take a real site's from the environment.
for _name in ("DATABASE_URL", "REDIS_URL"):
    os.environ[f"SKYMEND_{_name}"] = os.environ.get(f"SKYMEND_TEST_{_name}", "")
os.environ.pop("SKYMEND_PUBLIC_URL", None)

from recovery_site.settings import *  # noqa: E402, F403
from recovery_site.settings import DATABASES  # noqa: E402

# Where a worker looks for it, since a worker is another process.
DATABASES["default"]["TEST"] = {"NAME": DATABASES["default"]["NAME"]}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

# Under xdist, pytest-django adds its process's name to the file's. Workers find it through a link.
if (_process := os.environ.get("PYTEST_XDIST_WORKER")) and isinstance(DATABASES["default"]["NAME"], Path):
    DATABASES["default"]["NAME"].symlink_to(f"{DATABASES['default']['NAME']}_{_process}")
