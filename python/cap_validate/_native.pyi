import os
from collections.abc import Iterable, Mapping
from datetime import datetime, timedelta
from typing import Any, ClassVar, Protocol, TypeAlias, final

from ._enums import Category, Certainty, Coverage, MessageType, ResponseType, Scope, Severity, State, Status, Urgency
from ._findings import Rule
from ._results import ActiveWarning, Conversion, Document, Verified
from ._values import Altitude, Circle, Limits, Loaded, Pairs, Point, Reference

__all__ = [
    "VERSION",
    "Alert",
    "Area",
    "Atlas",
    "Info",
    "Lifecycle",
    "Reader",
    "Resource",
    "active",
    "enumerations",
    "is_shapes",
    "rank",
    "restore",
    "rules",
    "sign",
    "verify",
]

VERSION: str

class _Geometry(Protocol):
    @property
    def __geo_interface__(self) -> Any: ...

_Time: TypeAlias = datetime | str
_Place: TypeAlias = tuple[float, float] | list[float] | str | _Geometry | dict[str, Any]
_Polygon: TypeAlias = Iterable[_Place] | str | _Geometry | dict[str, Any]
_Pairs: TypeAlias = Mapping[str, str | list[str] | tuple[str, ...]] | Iterable[tuple[str, str]]

@final
class Alert:
    """One CAP message, of any version, with the fields of CAP 1.2. It is immutable."""

    _fields: ClassVar[tuple[str, ...]]
    def __new__(
        cls,
        *,
        identifier: str,
        sender: str,
        sent: _Time,
        status: Status | str,
        scope: Scope | str,
        message_type: MessageType | str | None = None,
        source: str | None = None,
        restriction: str | None = None,
        addresses: Iterable[str] | None = None,
        codes: Iterable[str] | None = None,
        note: str | None = None,
        incidents: Iterable[str] | None = None,
        references: Iterable[Reference | str] | None = None,
        info: Iterable[Info] | None = None,
    ) -> Alert:
        """Builds a CAP 1.2 alert. Raises BuildError, with the findings, unless it conforms."""
    @property
    def identifier(self) -> str:
        """The name that the sender gave this message and no other."""
    @property
    def sender(self) -> str:
        """The originator."""
    @property
    def sent(self) -> datetime:
        """When the message was issued."""
    @property
    def status(self) -> Status:
        """Whether it is meant to be acted on."""
    @property
    def scope(self) -> Scope:
        """Who may receive it."""
    @property
    def message_type(self) -> MessageType:
        """Whether it starts an alert, which is the default, or acts on earlier messages."""
    @property
    def source(self) -> str | None:
        """The operator or device behind it."""
    @property
    def restriction(self) -> str | None:
        """The rule that limits a Restricted message."""
    @property
    def addresses(self) -> tuple[str, ...] | None:
        """The recipients, which a Private message must have."""
    @property
    def codes(self) -> tuple[str, ...]:
        """Flags for special handling, such as the name of a profile."""
    @property
    def note(self) -> str | None:
        """A remark about the message itself."""
    @property
    def incidents(self) -> tuple[str, ...] | None:
        """The incidents that it belongs to."""
    @property
    def references(self) -> tuple[Reference, ...] | None:
        """The earlier messages that it acts on."""
    @property
    def info(self) -> tuple[Info, ...]:
        """What it says, in each language and to each audience."""
    @property
    def version(self) -> str:
        """The version of CAP that it is written in, such as "1.2"."""
    @property
    def reference(self) -> Reference:
        """How a later message refers to this one."""
    def update(self, *, identifier: str, sent: _Time, info: Iterable[Info], **changes: object) -> Alert:
        """The Update that replaces this message and all that it refers to.

        It keeps the sender, status, audience, codes and incidents. Further keywords set other fields.
        """
    def cancel(self, *, identifier: str, sent: _Time, **changes: object) -> Alert:
        """The Cancel that withdraws this message, made as `update` makes an Update."""
    def to_version(self, version: str) -> Conversion:
        """The alert as CAP "1.0", "1.1" or "1.2", with what was defaulted or lost."""
    def to_xml(self) -> bytes:
        """An XML document in the alert's own version, as UTF-8. It has no signature."""
    def to_json(self) -> str:
        """One line of JSON with CAP's element names, and nothing lost."""
    def to_dict(self) -> dict[str, Any]:
        """What `to_json` writes, as Python's values. `parse` takes it back."""
    def to_protobuf(self) -> bytes:
        """A message in Google's protobuf format."""
    def to_geojson(self, *, atlas: Atlas | None = None, per_block: bool = False) -> dict[str, Any]:
        """A FeatureCollection with a feature for each area, or for each block.

        With an atlas, areas that have only geocodes get their ground.
        """
    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """What `to_geojson()` gives."""
    def info_to_show(self, languages: Iterable[str]) -> list[Info]:
        """The blocks to show a reader who prefers these languages: all but the translations of one that is shown."""
    def covers(self, place: _Place, *, info: Info | None = None, atlas: Atlas | None = None) -> Coverage:
        """Whether any block, or the one given, covers a latitude and longitude. It pays no heed to time."""
    def replace(self, **changes: object) -> Alert:
        """A CAP 1.2 copy with these fields changed, which must conform."""
    def __replace__(self, **changes: object) -> Alert: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Info:
    """The event as told in one language, to one audience. It is immutable."""

    _fields: ClassVar[tuple[str, ...]]
    def __new__(
        cls,
        *,
        categories: Iterable[Category | str],
        event: str,
        urgency: Urgency | str,
        severity: Severity | str,
        certainty: Certainty | str,
        language: str | None = None,
        response_type: Iterable[ResponseType | str] | None = None,
        audience: str | None = None,
        event_codes: _Pairs | None = None,
        effective: _Time | None = None,
        onset: _Time | None = None,
        expires: _Time | None = None,
        sender_name: str | None = None,
        headline: str | None = None,
        description: str | None = None,
        instruction: str | None = None,
        web: str | None = None,
        contact: str | None = None,
        parameters: _Pairs | None = None,
        resources: Iterable[Resource] | None = None,
        areas: Iterable[Area] | None = None,
    ) -> Info:
        """Raises BuildError for a value that CAP cannot hold."""
    @property
    def categories(self) -> tuple[Category, ...]:
        """The fields that the event belongs to."""
    @property
    def event(self) -> str:
        """The kind of event, in words."""
    @property
    def urgency(self) -> Urgency:
        """How soon to act."""
    @property
    def severity(self) -> Severity:
        """How much harm is at stake."""
    @property
    def certainty(self) -> Certainty:
        """How sure the sender is."""
    @property
    def language(self) -> str:
        """The language of its texts; "en-US" if none is given."""
    @property
    def response_type(self) -> tuple[ResponseType, ...]:
        """What the audience should do."""
    @property
    def audience(self) -> str | None:
        """Whom it addresses, in words."""
    @property
    def event_codes(self) -> Pairs:
        """The kind of event in some code lists."""
    @property
    def effective(self) -> datetime | None:
        """When it starts to apply; when the alert was sent, if None."""
    @property
    def onset(self) -> datetime | None:
        """When the event should begin."""
    @property
    def expires(self) -> datetime | None:
        """When it stops applying; up to the recipient, if None."""
    @property
    def sender_name(self) -> str | None:
        """The issuing authority, in words."""
    @property
    def headline(self) -> str | None:
        """A one-line summary."""
    @property
    def description(self) -> str | None:
        """The hazard, at length."""
    @property
    def instruction(self) -> str | None:
        """The advice to the audience."""
    @property
    def web(self) -> str | None:
        """The address of a page with more about the alert."""
    @property
    def contact(self) -> str | None:
        """Where to ask about it."""
    @property
    def parameters(self) -> Pairs:
        """Values for particular systems."""
    @property
    def resources(self) -> tuple[Resource, ...]:
        """Files that go with it."""
    @property
    def areas(self) -> tuple[Area, ...]:
        """The places that it applies to."""
    @property
    def title(self) -> str:
        """What to show it under: its headline, or else its event."""
    @property
    def is_all_clear(self) -> bool:
        """Whether it says that a danger is over, or that there is none."""
    def replace(self, **changes: object) -> Info:
        """A copy with these fields changed."""
    def __replace__(self, **changes: object) -> Info: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Area:
    """A place: the union of its polygons, circles and geocodes. It is immutable."""

    _fields: ClassVar[tuple[str, ...]]
    def __new__(
        cls,
        *,
        area_desc: str,
        polygons: Iterable[_Polygon] | None = None,
        circles: Iterable[tuple[_Place, float] | str] | None = None,
        geocode: _Pairs | None = None,
        altitude: tuple[float, float | None] | float | None = None,
    ) -> Area:
        """Raises BuildError for a value that CAP cannot hold."""
    @property
    def area_desc(self) -> str:
        """The place, in words."""
    @property
    def polygons(self) -> tuple[tuple[Point, ...], ...]:
        """Outlines, each ending at its first point."""
    @property
    def circles(self) -> tuple[Circle, ...]:
        """Circles."""
    @property
    def geocode(self) -> Pairs:
        """The place in some code lists."""
    @property
    def altitude(self) -> Altitude | None:
        """Its height, with the ceiling if it has one."""
    @property
    def __geo_interface__(self) -> dict[str, Any] | None:
        """The GeoJSON geometry of its own polygons and circles, or None if it has none."""
    def replace(self, **changes: object) -> Area:
        """A copy with these fields changed."""
    def __replace__(self, **changes: object) -> Area: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Resource:
    """A file that goes with an alert, such as a map or a recording. It is immutable."""

    _fields: ClassVar[tuple[str, ...]]
    def __new__(
        cls,
        *,
        resource_desc: str,
        mime_type: str,
        size: int | None = None,
        uri: str | None = None,
        deref_uri: bytes | None = None,
        digest: str | None = None,
    ) -> Resource:
        """Raises BuildError for a value that CAP cannot hold."""
    @property
    def resource_desc(self) -> str:
        """What it is, in words."""
    @property
    def mime_type(self) -> str:
        """Its media type."""
    @property
    def size(self) -> int | None:
        """Its rough size in bytes."""
    @property
    def uri(self) -> str | None:
        """Where it is. Relative only if the file is embedded."""
    @property
    def deref_uri(self) -> bytes | None:
        """The file itself."""
    @property
    def digest(self) -> str | None:
        """Its SHA-1 hash: in lower-case hex, or in base64 if the alert has it so."""
    @staticmethod
    def embed(content: bytes, *, resource_desc: str, mime_type: str, uri: str | None = None) -> Resource:
        """A resource that carries `content`, with its size and digest."""
    def replace(self, **changes: object) -> Resource:
        """A copy with these fields changed."""
    def __replace__(self, **changes: object) -> Resource: ...
    def __eq__(self, other: object, /) -> bool: ...
    def __hash__(self) -> int: ...

@final
class Atlas:
    """The shapes of geocodes: US counties and states, and any that are loaded."""

    def __new__(cls) -> Atlas: ...
    def load(
        self, path: str | os.PathLike[str], *, scheme: str | None = None, id_property: str | None = None
    ) -> Loaded:
        """Adds the shapes of a GeoJSON or TopoJSON file, a zipped shapefile, or a folder.

        `scheme` is the geocodes' name, and `id_property` the property that holds each code. None works either out.
        """

@final
class Lifecycle:
    """Remembers which messages ended which, and so knows the state of any block at any time."""

    def __new__(cls, alerts: Iterable[Alert] | None = None) -> Lifecycle: ...
    def record(self, alert: Alert) -> None:
        """Takes note of a message. The order does not matter."""
    def state(self, alert: Alert, info: Info, time: _Time | None = None) -> State:
        """What one of the alert's blocks is at `time`, or now."""
    def prune(self, cutoff: _Time) -> None:
        """Forgets the messages sent before `cutoff`, and so what they ended."""

@final
class Reader:
    def __new__(
        cls,
        policy: str,
        profiles: Iterable[str],
        allow: Iterable[str],
        assume_offset: timedelta | None,
        schema_only: bool,
        limits: Limits | None,
    ) -> Reader: ...
    def plain_alert(self, data: bytes | str) -> Alert | None: ...
    def documents(
        self, data: bytes | str, shapes: bytes | os.PathLike[str] | None, keep_sources: bool
    ) -> list[Document]: ...
    def file(self, path: os.PathLike[str]) -> bytes: ...

def active(
    alerts: Iterable[Alert],
    at: _Place | None,
    time: _Time | None,
    statuses: Iterable[str],
    languages: Iterable[str],
    atlas: Atlas | None,
) -> list[ActiveWarning]: ...
def enumerations() -> dict[str, list[str]]: ...
def is_shapes(geojson: bytes) -> bool: ...
def rank(kind: str, value: str) -> int: ...
def restore(json: str) -> Alert: ...
def rules() -> list[Rule]: ...
def sign(xml: bytes, key: bytes, certificates: bytes, reader: Reader) -> bytes: ...
def verify(
    xml: bytes,
    pinned: bytes | None,
    authorities: bytes | None,
    crls: list[bytes],
    time: _Time | None,
    allow_wmo_composer: bool,
    reader: Reader,
) -> Verified: ...
