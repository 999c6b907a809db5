"""One requirement of a code, and how the building meets it."""

from dataclasses import dataclass
from typing import Literal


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
    quantity: str = ""  # "force" if demand and limit are in N; otherwise they are pure numbers

    @property
    def status(self) -> Literal["pass", "fail", "not_checked"]:
        if self.demand is None or self.limit is None:
            return "not_checked"
        return "pass" if self.demand <= self.limit * (1 + 1e-9) else "fail"

    @property
    def ratio(self) -> float | None:
        """Demand over limit."""
        return self.demand / self.limit if self.demand is not None and self.limit else None
