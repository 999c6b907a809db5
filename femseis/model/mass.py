"""Where the seismic mass comes from."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from femseis.messages import joined, msg, msg_in
from femseis.model import validate as v

Use: TypeAlias = Literal["floor", "roof", "storage", "tank"]
USES: tuple[Use, ...] = ("floor", "roof", "storage", "tank")

# The uses whose live load may have a share of its own.
_SPECIAL_USES = {"roof": msg_in("use", "roof"), "storage": msg_in("use", "storage"), "tank": msg_in("use", "tank")}


@dataclass(frozen=True, kw_only=True)
class MassSource:
    """The share of each gravity load that moves with the building.

    `dead` includes self weight. Live loads on a `roof`, in `storage` or in a `tank` take `live` unless given
    their own share. `cases` gives the share of named load cases, in place of that of their kind.
    """

    dead: float = 1.0
    live: float = 0.25
    roof: float | None = None
    storage: float | None = None
    tank: float | None = None
    cases: Mapping[str, float] = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        cases = v.instance("MassSource cases", self.cases, dict, "a dict of load case names and shares")
        object.__setattr__(self, "cases", dict(cases))
        shares = {name: getattr(self, name) for name in ("dead", "live", *_SPECIAL_USES)}
        for name, share in (*shares.items(), *cases.items()):
            if share is not None:
                v.number(f"MassSource share of {name}", share, low=0, high=1.5)

    def share(self, case: str, kind: str, use: Use) -> float:
        """The share of a load of that `case`, `kind` and `use` that counts as mass."""
        if case in self.cases:
            return self.cases[case]
        if kind == "live":
            special = None if use == "floor" else getattr(self, use)
            return self.live if special is None else special
        return self.dead if kind == "dead" else 0.0

    def __str__(self) -> str:
        exceptions = [
            msg("{use} {share:g}", use=name, share=share)
            for use, name in _SPECIAL_USES.items()
            if (share := getattr(self, use)) not in (None, self.live)
        ]
        exceptions += [msg("case {case} {share:g}", case=case, share=share) for case, share in self.cases.items()]
        usual = msg("{dead:g} dead + {live:g} live", dead=self.dead, live=self.live)
        return (
            msg("{shares} ({exceptions})", shares=usual, exceptions=joined(", ", exceptions)) if exceptions else usual
        )
