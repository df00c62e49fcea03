"""What the settings take from outside: environment variables and the data folder."""

import os
import secrets
import tempfile
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent


def flag(name: str) -> bool:
    return os.environ.get(name, "").lower() in {"1", "true", "yes", "on"}


def words(name: str) -> list[str]:
    """A list separated by commas."""
    return os.environ.get(name, "").replace(",", " ").split()


def data_folder() -> Path:
    folder = Path(os.environ.get("SKYMEND_DATA_DIR") or "data").resolve()
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


def secret_key(folder: Path) -> str:
    """The installation's own key, made on first start and readable by its owner alone."""
    path = folder / "secret_key"
    if not path.exists():
        # Written aside and then moved, so that a crash cannot leave half a key.
        with tempfile.NamedTemporaryFile("w", dir=folder, delete=False) as draft:
            draft.write(secrets.token_urlsafe(50))
        Path(draft.name).replace(path)
    return path.read_text().strip()


def assets_folder(name: str) -> Path:
    """``templates`` or ``static``: inside the package in a wheel, beside it in a checkout."""
    packaged = _PACKAGE / f"_{name}"
    return packaged if packaged.is_dir() else _PACKAGE.parent / name
