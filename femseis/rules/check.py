"""What a code finds: how the building meets a requirement, and whether it has an irregularity."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

from femseis.rules.workings import Working

Verdict = Literal["pass", "fail", "incomplete", "not_checked"]
Found = TypeVar("Found", "Check", "Irregularity")

SLACK = 1 + 1e-9  # so that round-off does not fail a value that is at its limit


@dataclass(frozen=True, kw_only=True)
class Check:
    """A check passes when `demand` does not exceed `limit`.

    Where the code sets a minimum, `demand` is that minimum and `limit` is what the building has.
    Both are None if the check was not made, and `note` then says why.
    """

    name: str
    clause: str
    demand: float | None = None
    limit: float | None = None
    location: str = ""
    note: str = ""
    quantity: str = ""  # "force", "moment", "length", "area" or "stress", in SI; otherwise they are pure numbers
    _working: Working | None = field(default=None, repr=False, compare=False)

    @property
    def status(self) -> Literal["pass", "fail", "not_checked"]:
        """A check that was not made is "not_checked", never "pass"."""
        if self.demand is None or self.limit is None:
            return "not_checked"
        return "pass" if self.demand <= self.limit * SLACK else "fail"

    @property
    def ratio(self) -> float | None:
        """Demand over limit."""
        return self.demand / self.limit if self.demand is not None and self.limit else None


def verdict_of(checks: Iterable[Check]) -> Verdict:
    found = {check.status for check in checks}
    if "fail" in found:
        return "fail"
    if "pass" not in found:
        return "not_checked"
    return "incomplete" if "not_checked" in found else "pass"


@dataclass(frozen=True, kw_only=True)
class Irregularity:
    """One of a code's irregularities, by its worst reading over the storeys and both directions.

    `value` and `threshold` are None if it does not apply or nothing could be measured, and `note` then says which.
    """

    name: str
    clause: str
    symbol: str  # of the factor that it sets, such as "Ia"
    factor: float  # if it is present
    status: Literal["present", "absent", "not_checked"]
    value: float | None = None
    threshold: float | None = None
    location: str = ""
    note: str = ""
    _working: Working | None = field(default=None, repr=False, compare=False)


def with_working(item: Found, shown: Working | None) -> Found:
    """A check or an irregularity with the formulas that the report shows for it."""
    return replace(item, _working=shown)


def working_of(item: Check | Irregularity) -> Working | None:
    return item._working
