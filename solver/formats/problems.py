"""What is wrong or doubtful in the input, by file and line."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

Warn: TypeAlias = Callable[[int | None, str], None]
"""Takes a line, or None for the whole file, and a message."""


@dataclass(frozen=True, slots=True)
class Problem:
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
        """Given only where the table cannot know it."""


def refusal(file: str, message: str) -> InputError:
    """An error that concerns a whole file."""
    return InputError([Problem(file, None, message)])


def pass_on(warnings: Iterable[Problem], on_warning: Callable[[Problem], None] | None) -> None:
    """Calls ``on_warning`` with each warning, if the caller wants to hear them."""
    if on_warning:
        for warning in warnings:
            on_warning(warning)


@contextmanager
def passing_on_warnings(on_warning: Callable[[Problem], None] | None) -> Iterator[None]:
    """Let the caller hear the warnings of input that is refused, as it would those of input that is read."""
    try:
        yield
    except InputError as error:
        pass_on(error.warnings, on_warning)
        raise


def quoted(text: str, longest: int = 60) -> str:
    """Somebody's text as it is safe to show: short, and with control characters spelt out."""
    return repr(text if len(text) <= longest else text[: longest - 3] + "...")
