"""What the package's functions return."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ._enums import Coverage
from ._findings import Finding, ReadError
from ._native import Alert, Info


@dataclass(frozen=True, slots=True)
class Report:
    """All that was learned about one alert."""

    conforms: bool
    """Whether no finding is an error."""
    findings: list[Finding]
    """In document order."""
    alert: Alert | None
    """None if the policy refused it."""
    error: ReadError | None = field(default=None, repr=False, compare=False)
    """Why it was refused."""
    version: str | None = None
    """The version of CAP, if it is CAP at all."""
    is_signed: bool = False
    """Whether it carries a signature, valid or not."""
    omitted: int = 0
    """How many more findings there were than `Limits.findings` allows."""
    source: bytes | None = field(default=None, repr=False)
    """The alert's own XML, if it came as XML. This is what `verify` takes."""


@dataclass(frozen=True, slots=True)
class Document:
    """An input, or a member of one that is an archive."""

    name: str | None
    """The member's name. It is not safe as a path."""
    form: str | None
    """The kind of feed, such as "Atom", or None for a lone alert."""
    conforms: bool
    """Whether neither it nor any of its alerts has an error."""
    findings: list[Finding]
    """Those about the feed itself."""
    reports: list[Report]
    """One for each alert."""
    links: list[str]
    """The addresses of alerts that it links to. They are unchecked, and never fetched."""
    next_page: str | None
    is_whole: bool
    """Whether it was read to its end: not cut short, ill-formed or over a limit."""
    is_quiet: bool
    """Whether it is a whole feed with nothing in it, as on a calm day."""
    omitted: int
    """How many more findings about the feed there were than `Limits.findings` allows."""
    losses: list[Finding] = field(repr=False)
    """Those of its findings that may mean that an alert was missed."""


class Change(NamedTuple):
    """One thing that a conversion could not carry over as it was."""

    kind: Literal["defaulted", "lost", "needs-review"]
    path: str
    message: str


class Conversion(NamedTuple):
    """An alert in another version, and how it differs."""

    alert: Alert
    changes: list[Change]


@dataclass(frozen=True, slots=True)
class ActiveWarning:
    """An alert that applies, or may."""

    alert: Alert
    blocks: tuple[Info, ...]
    """Its blocks that apply, less translations, worst first."""
    coverage: Coverage | None
    """INSIDE or UNKNOWN, if a place was asked about."""
    basis: str | None
    """What that rests on, in words."""
    unresolved: tuple[tuple[str, str], ...]
    """The geocodes for which the atlas has no shape."""

    @property
    def info(self) -> Info:
        """The block to show it under."""
        return self.blocks[0]


@dataclass(frozen=True, slots=True)
class Verified:
    """An alert whose signature verified."""

    report: Report
    """The alert, read from exactly the text that was signed."""
    is_trusted: bool
    """False if only its integrity was checked. Anyone could then have signed it."""
    signer: str | None
    """The subject of the signer's certificate, which is a mere claim unless it is trusted."""
    algorithm: str
    warnings: list[str]
    """The signature's weaknesses."""

    @property
    def alert(self) -> Alert:
        """The report's alert. Raises ReadError if what was signed cannot be read."""
        if self.report.alert is None:
            raise self.report.error or ReadError("there is no alert")
        return self.report.alert
