"""What is wrong or doubtful in the input, by file and line."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

Warn: TypeAlias = Callable[[int | None, str], None]
"""A function that takes a line number, or None for the whole file, and a warning."""


@dataclass(frozen=True, slots=True)
class Problem:
    """An error or a warning about a file, with its line if it has one."""

    file: str
    line: int | None
    message: str

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}, line {self.line}"
        return f"{place}: {self.message}"


class InputError(ValueError):
    """The input cannot be used. ``problems`` has every error that was found.

    ``warnings`` has the doubts that were met on the way, one of which may be the cause of an error.
    """

    def __init__(self, problems: Iterable[Problem], warnings: Iterable[Problem] = ()) -> None:
        self.problems, self.warnings = list(problems), list(warnings)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))


class Question(InputError):
    """The input can be read in several ways. Read it again with ``argument`` set to a key of ``choices``."""

    def __init__(self, problems: Iterable[Problem], argument: str, text: str, choices: Mapping[str, str]):
        super().__init__(problems)
        self.argument, self.text, self.choices = argument, text, dict(choices)
        self.args = (self.problems, argument, text, self.choices)


class LineError(ValueError):
    """What is wrong with the line being read. The table that holds it adds the file and the line."""

    def __init__(self, message: str, line: int | None = None) -> None:
        super().__init__(message)
        self.line = line
        """The line number, which is given only where the table cannot know it."""


def refusal(file: str, message: str) -> InputError:
    """Returns an error that concerns a whole file."""
    return InputError([Problem(file, None, message)])


def pass_on(warnings: Iterable[Problem], on_warning: Callable[[Problem], None] | None) -> None:
    """Calls ``on_warning`` with each warning, if the caller wants to hear them."""
    if on_warning:
        for warning in warnings:
            on_warning(warning)


@contextmanager
def passing_on_warnings(on_warning: Callable[[Problem], None] | None) -> Iterator[None]:
    """Passes the warnings of refused input to ``on_warning`` before the error goes on to the caller."""
    try:
        yield
    except InputError as error:
        pass_on(error.warnings, on_warning)
        raise


def quoted(text: str, longest: int = 60) -> str:
    """Returns a user's text in a form that is safe to show: short, with control characters escaped."""
    return repr(text if len(text) <= longest else text[: longest - 3] + "...")
