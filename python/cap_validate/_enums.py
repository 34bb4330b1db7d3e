"""Enums whose members are also strings. A test holds CAP's own against the schema."""

from enum import Enum

from . import _native


class _Text(str, Enum):
    def __str__(self) -> str:
        return str.__str__(self)

    def __repr__(self) -> str:
        return f"{type(self).__name__}.{self.name}"


class _Scale(_Text):
    """Compares by weight, also with a str, where the alphabet would put Extreme below Minor."""

    def _weight(self) -> int:
        return list(type(self)).index(self)

    def _lead_over(self, other: str) -> int:
        return self._weight() - type(self)(other)._weight()

    def __lt__(self, other: str) -> bool:
        return self._lead_over(other) < 0

    def __le__(self, other: str) -> bool:
        return self._lead_over(other) <= 0

    def __gt__(self, other: str) -> bool:
        return self._lead_over(other) > 0

    def __ge__(self, other: str) -> bool:
        return self._lead_over(other) >= 0


class _Gravity(_Scale):
    def _weight(self) -> int:
        return -_native.rank(type(self).__name__, self)


class Status(_Text):
    """Whether a message is meant to be acted on."""

    ACTUAL = "Actual"
    EXERCISE = "Exercise"
    SYSTEM = "System"
    TEST = "Test"
    DRAFT = "Draft"


class MessageType(_Text):
    """Whether a message starts an alert or acts on earlier messages."""

    ALERT = "Alert"
    UPDATE = "Update"
    CANCEL = "Cancel"
    ACK = "Ack"
    ERROR = "Error"


class Scope(_Text):
    """Who may receive a message."""

    PUBLIC = "Public"
    RESTRICTED = "Restricted"
    PRIVATE = "Private"


class Category(_Text):
    """The field that an event belongs to."""

    GEO = "Geo"
    MET = "Met"
    SAFETY = "Safety"
    SECURITY = "Security"
    RESCUE = "Rescue"
    FIRE = "Fire"
    HEALTH = "Health"
    ENV = "Env"
    TRANSPORT = "Transport"
    INFRA = "Infra"
    CBRNE = "CBRNE"
    OTHER = "Other"


class ResponseType(_Text):
    """What the audience should do."""

    SHELTER = "Shelter"
    EVACUATE = "Evacuate"
    PREPARE = "Prepare"
    EXECUTE = "Execute"
    AVOID = "Avoid"
    MONITOR = "Monitor"
    ASSESS = "Assess"
    ALL_CLEAR = "AllClear"
    NONE = "None"


class Urgency(_Gravity):
    """How soon to act."""

    IMMEDIATE = "Immediate"
    EXPECTED = "Expected"
    FUTURE = "Future"
    PAST = "Past"
    UNKNOWN = "Unknown"


class Severity(_Gravity):
    """How much harm is at stake."""

    EXTREME = "Extreme"
    SEVERE = "Severe"
    MODERATE = "Moderate"
    MINOR = "Minor"
    UNKNOWN = "Unknown"


class Certainty(_Gravity):
    """How sure the sender is."""

    OBSERVED = "Observed"
    LIKELY = "Likely"
    POSSIBLE = "Possible"
    UNLIKELY = "Unlikely"
    UNKNOWN = "Unknown"


class Level(_Scale):
    """How much a finding matters. Only an error makes an alert non-conforming."""

    INFO = "info"
    WARNING = "warning"
    ERROR = "error"


class Policy(_Text):
    """When reading gives an alert: if it conforms, if its meaning is clear, or if it can be repaired."""

    STRICT = "strict"
    LENIENT = "lenient"
    SALVAGE = "salvage"


class State(_Text):
    """What a block is at some time."""

    UPCOMING = "upcoming"
    IN_FORCE = "in-force"
    ALL_CLEAR = "all-clear"
    EXPIRED = "expired"
    REPLACED = "replaced"
    CANCELLED = "cancelled"


class Coverage(_Scale):
    """Whether an alert applies at a place. Only OUTSIDE is false, since UNKNOWN means that it may."""

    OUTSIDE = "outside"
    UNKNOWN = "unknown"
    INSIDE = "inside"

    def __bool__(self) -> bool:
        return self is not Coverage.OUTSIDE
