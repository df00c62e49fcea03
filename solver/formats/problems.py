"""What is wrong or doubtful in the input, by file and line."""

from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Problem:
    file: str
    line: int | None
    message: str

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.message}"


class InputError(ValueError):
    """The input cannot be used. ``problems`` has every error that was found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class LineError(ValueError):
    """What is wrong with the line being read. The table that holds it adds the file and the line."""


def refusal(file: str, message: str) -> InputError:
    """An error that concerns a whole file."""
    return InputError([Problem(file, None, message)])


def quoted(text: str) -> str:
    """Somebody's text as it is safe to show: short, and with control characters spelt out."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
