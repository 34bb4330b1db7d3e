"""Findings, and the exceptions that carry them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from ._enums import Level


@dataclass(frozen=True, slots=True)
class Finding:
    """One thing that is wrong with a document. Its texts hold no control character, and are safe to log."""

    rule: str
    """The rule's id, which never changes."""
    level: Level
    message: str
    path: str
    """The element, such as `/alert/info[2]/area[1]`; or the argument, if one alone is at fault."""
    line: int | None
    """From 1, like `column`. Only XML has them."""
    column: int | None = field(repr=False)
    section: str | None = field(repr=False)
    """The section of the CAP 1.2 standard."""
    hint: str | None = field(repr=False)
    """How to fix it."""
    repair: str | None = field(repr=False)
    """What reading did about it."""

    def __str__(self) -> str:
        place = f" (line {self.line}, column {self.column})" if self.line else ""
        return f"{self.path}{place}: {self.message} [{self.rule}]"


@dataclass(frozen=True, slots=True)
class Rule:
    """Something that a document can get wrong."""

    id: str
    level: Level
    summary: str
    fix: str
    group: str
    section: str | None
    is_checked: bool
    """False for a rule that is listed but cannot be checked."""


def summary(findings: Sequence[Finding]) -> str:
    return str(findings[0]) + (f", and {len(findings) - 1} more" if len(findings) > 1 else "")


class Error(ValueError):
    """The base of this package's exceptions. `findings` has all that stand in the way, if rules name them."""

    def __init__(self, message: str, findings: Iterable[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = list(findings)


class ReadError(Error):
    """The input gave no alert. `is_salvageable` says whether the salvage policy would read it."""

    is_salvageable: bool = False

    @classmethod
    def _refusing(cls, findings: Sequence[Finding], is_salvageable: bool) -> "ReadError":
        advice = '; policy="salvage" would read it' if is_salvageable else ""
        error = cls(summary(findings) + advice, findings)
        error.is_salvageable = is_salvageable
        return error


class BuildError(Error):
    """A value cannot be CAP, or the alert that was built does not conform."""

    @classmethod
    def _of(cls, findings: Sequence[Finding]) -> "BuildError":
        return cls(summary(findings), findings)


class SignatureError(Error):
    """An alert was not signed or verified.

    `kind` is "key", "document", "unsigned", "unsupported", "invalid", "untrusted" or "revoked".
    """

    def __init__(self, message: str, kind: str = "document") -> None:
        super().__init__(message)
        self.kind = kind


class LossWarning(UserWarning):
    """A result lacks something of its input, such as one alert of a feed. `findings` says why, if rules do."""

    def __init__(self, message: str, findings: Iterable[Finding] = ()) -> None:
        super().__init__(message)
        self.findings = list(findings)
