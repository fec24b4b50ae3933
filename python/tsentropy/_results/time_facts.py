"""What a result records of the time axis of its data."""

from dataclasses import dataclass, field

from .record import DERIVED, UNLESS_DEFAULT


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class TimeFacts:
    # The steps without a value, in all series together.
    n_missing: int = field(default=0, metadata=UNLESS_DEFAULT)
    n_segments: int = field(default=1, metadata=UNLESS_DEFAULT)
    notes: tuple[str, ...] = field(default=(), metadata=DERIVED)
