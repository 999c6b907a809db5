"""All the hinges of a building: those offered, with the user's overrides, less those that cannot yield."""

from dataclasses import dataclass, fields

import numpy as np

from femseis.arrays import NONE, Bools, Floats, Ints, largest_by
from femseis.model.geometry import groups_of
from femseis.model.parts import Member, Wall
from femseis.model.reinforcing import reinforceable
from femseis.nonlinear.hinges import asce41
from femseis.nonlinear.hinges.basis import SPAN, Offer, Site
from femseis.nonlinear.hinges.beams import beam_hinges
from femseis.nonlinear.hinges.columns import column_hinges
from femseis.nonlinear.hinges.overrides import Overrides, apply_rules
from femseis.nonlinear.hinges.walls import flange_couples, wall_hinges
from femseis.nonlinear.model.hinge_arrays import BENDING, BIAXIAL, BIAXIAL_SHEAR, CRACKING, LEAST_SLOPE, SHEAR, Hinges
from femseis.nonlinear.solvers.hinge_law import CP, IO, LS, A, B, Backbones

_USUAL_A = 0.025  # over which a hinge hardens when it has no limit
_MARGIN = 1.1
_OVERLOAD = 1.02
_ROOM = 7  # for hinges and releases: OpenSees allows an element ten sections, and its body takes three


@dataclass(frozen=True)
class Hinging:
    hinges: Hinges
    backbones: Backbones
    parts: list[Member | Wall]  # of each hinge
    place: Ints
    force: Floats  # in each under gravity, as `State.force` and `State.axial`
    axial: Floats
    stations: tuple[Ints, Floats]  # where beams have a strength in bending, with a hinge or not
    elastic: list[Member | Wall]  # parts that cannot yield in bending somewhere, or in shear by the user's choice
    unsheared: list[Member | Wall]  # other parts of concrete, whose strength in shear is not known
    ungraded: bool  # whether some hinge's b, IO, LS or CP is not known
    overloaded: bool = False  # whether a station with no hinge went beyond its strength


class Candidates:
    """Every hinge that might be needed. Those that are `likely` to yield are enough for most pushes."""

    def __init__(self, site: Site) -> None:
        mesh, frames = site.mesh, site.mesh.frames
        beam = np.array([member.type.kind == "beam" for member in mesh.members], bool)
        families = [
            hinges(site, np.flatnonzero(own))
            for hinges, own in ((beam_hinges, beam), (column_hinges, ~beam))
            if own.any()
        ]
        families += [wall_hinges(site)] if mesh.walls else []
        offers = [offer for family in families for offer in family]
        self.site, self.every = site, (every := _join(offers, np.repeat(np.arange(len(families)), 2)))
        self.owners = np.where(frames.member != NONE, frames.member, len(mesh.members) + frames.wall)[every.element]
        self.known: list[Member | Wall] = [*mesh.members, *mesh.walls]
        self.given = given = apply_rules(site, every, [self.known[n] for n in self.owners])

        forces = site.forces(site.gravity, every.element, every.at)
        self.shear, self.beam = every.action >= SHEAR, mesh.kind[every.element] == "beam"
        self.axial, self.force = forces[:, 0], np.where(self.shear[:, None], -forces[:, 1:3], forces[:, 3:])
        self.force[np.isin(every.action, (BENDING, SHEAR)), 1] = 0.0
        self.free = free = _free(site, every)
        self.exists = exists = ~np.isnan(every.strength[:, 0]) & ~given.elastic
        walled = frames.wall[every.element] != NONE
        self.likely = exists & ~free & (walled | _can_yield(site, every, given, exists, free, self.force[:, 0]))
        self.stations = np.flatnonzero(exists & ~free & self.beam & ~self.shear)

    def hinging(self, chosen: Bools) -> Hinging:
        site, every, given, keep = self.site, self.every, self.given, np.flatnonzero(chosen)

        def inherited(axial: Floats, shears: Floats, side: Ints) -> Floats:
            whole = np.zeros((len(chosen), 4))
            whole[keep] = np.column_stack([axial, shears, side])
            return every.limits(whole[:, 0], whole[:, 1:3], whole[:, 3].astype(int))[keep]

        def limits(axial: Floats, shears: Floats, side: Ints) -> Floats:
            return _overridden(inherited(axial, shears, side), given.limits[keep])

        # Under gravity alone a is at its largest, so hardening never goes beyond what was asked for.
        sides = [inherited(self.axial[keep], np.zeros((len(keep), 2)), np.full(len(keep), side)) for side in (0, 1)]
        a = np.maximum(*(_overridden(side, given.limits[keep])[:, A] for side in sides))
        hardening = np.where(np.isnan(given.hardening), site.hardening * every.hardens, given.hardening)[keep]
        hinges = Hinges(
            element=every.element[keep],
            at=every.at[keep],
            action=every.action[keep],
            strength=every.strength[keep],
            slope=np.maximum(hardening / np.where(np.isinf(a), _USUAL_A, np.maximum(a, 0.002)), LEAST_SLOPE),
            gauge=np.where(self.shear, every.clear, 1.0)[keep],
            surface=every.surface[keep],
            fibres=every.fibres[keep],
            surfaces=np.array([surface[0] for surface in site.surfaces]),
            axial_range=np.reshape([surface[1] for surface in site.surfaces], (-1, 2)),
            sections=tuple(site.sections),
            knees=site.knees,
            cracked_shear=_cracked_shear(site),
        )
        bearing = ~self.beam | ((every.place == SPAN) & ~self.shear)
        elastic, unsheared = self._lacking()
        return Hinging(
            hinges=hinges,
            backbones=Backbones(limits, bearing[keep], every.squash[keep], flange_couples(site.mesh, hinges)),
            parts=[self.known[n] for n in self.owners[keep]],
            place=every.place[keep],
            force=self.force[keep],
            axial=self.axial[keep],
            stations=(every.element[self.stations], every.at[self.stations]),
            elastic=elastic,
            unsheared=unsheared,
            ungraded=bool((np.isnan(sides[0]) & np.isnan(given.limits[keep]))[:, [B, IO, LS, CP]].any()),
        )

    def revised(self, chosen: Bools, moments: list[Floats]) -> Bools | None:
        """With a hinge at the most overloaded station of each span, if there is room. None if none is overloaded."""
        every, rows = self.every, self.stations
        if not (len(rows) and moments):
            return None
        span, held = every.span[rows], chosen[rows]
        use = np.transpose(moments)[..., None] * [1, -1] / every.strength[rows, None]  # by station, step and sense
        # Next to a hinge that has hardened, as much is no overload.
        excess = (use / largest_by(span[held], use[held], span.max() + 1, 1.0)[span]).max(axis=(1, 2))
        over, peak = np.flatnonzero(excess > _OVERLOAD), use.max(axis=(1, 2))
        if not len(over):
            return None
        chosen, released = chosen.copy(), self.site.mesh.frames.released
        for group in groups_of(span[over]).values():
            worst = over[group[excess[over[group]].argmax()]]
            element = every.element[rows[worst]]
            own, releases = chosen & (every.element == element), released[element, :2] | released[element, 2:4]
            if own.sum() + releases.sum() >= _ROOM:
                inner = np.flatnonzero((own & (every.place == SPAN))[rows] & (peak < 1))
                if not len(inner):
                    continue
                chosen[rows[inner[peak[inner].argmin()]]] = False
            chosen[rows[worst]] = True
        return chosen

    def _lacking(self) -> tuple[list[Member | Wall], list[Member | Wall]]:
        """As `Hinging.elastic` and `Hinging.unsheared`. A beam that is pinned at both ends takes no part in a sway."""
        every, missing = self.every, ~self.exists
        swaying = np.isin(every.span, every.span[~self.shear & (every.place != SPAN) & ~self.free])
        lacking = np.where(self.shear, self.given.elastic, missing & (~self.beam | (swaying & ~self.free)))
        elastic = np.unique(self.owners[lacking])
        others = (self.known[n] for n in np.setdiff1d(self.owners[self.shear & missing & swaying], elastic))
        return [self.known[n] for n in elastic], [part for part in others if reinforceable(part)]


def _overridden(found: Floats, given: Floats) -> Floats:
    """What the user gave holds, and what is inherited gives way to it."""
    found = np.where(np.isnan(found), [np.inf, np.inf, 0, np.inf, np.inf, np.inf], found)
    found[:, [A, IO, LS, CP]] = np.fmin(found[:, [A, IO, LS, CP]], given[:, [B]])
    found[:, IO] = np.fmin(found[:, IO], given[:, A])
    found[:, [LS, CP]] = np.fmax(found[:, [LS, CP]], np.fmax.accumulate(given[:, [IO, LS]], axis=1))
    found = np.where(np.isnan(given), found, given)
    found[:, B] = found[:, [A, B]].max(axis=1)
    found[:, [IO, LS, CP]] = np.minimum.accumulate(found[:, [CP, LS, IO]], axis=1)[:, ::-1]
    return found


def _join(offers: list[Offer], family: Ints) -> Offer:
    sizes = [len(offer.element) for offer in offers]
    columns = {
        spec.name: np.concatenate(
            [
                np.broadcast_to(getattr(o, spec.name), (n, 2) if spec.name == "strength" else n)
                for o, n in zip(offers, sizes, strict=True)
            ]
        )
        for spec in fields(Offer)[1:]
    }
    columns["span"] = np.unique(columns["span"] * len(offers) + family.repeat(sizes), return_inverse=True)[1]
    cuts = np.cumsum(sizes)[:-1]

    def limits(*arguments: Floats) -> Floats:
        pieces = zip(offers, *(np.split(values, cuts) for values in arguments), strict=True)
        return np.concatenate([offer.limits(*own) for offer, *own in pieces])

    return Offer(limits, **columns)


def _free(site: Site, every: Offer) -> Bools:
    """The hinges in bending that lie at a release."""
    frames = site.mesh.frames
    side = (every.at > (frames.length + frames.offsets @ [1, -1])[every.element] / 2).astype(int)
    major, minor = (frames.released[every.element, side + plane] for plane in (0, 2))
    return major & (every.place != SPAN) & ((every.action == BENDING) | ((every.action == BIAXIAL) & minor))


def _can_yield(site: Site, every: Offer, given: Overrides, exists: Bools, free: Bools, gravity: Floats) -> Bools:
    """Faces always can. With both faces at their strength, so can the shear, and one station for each sway."""
    bending, count = every.action <= BIAXIAL, every.span.max(initial=-1) + 1
    faces = np.flatnonzero(bending & (every.place != SPAN))
    hardened = 1 + np.where(np.isnan(given.hardening), site.hardening, given.hardening)[:, None]
    most = np.where(free[:, None], 0.0, np.where(exists[:, None], hardened * every.strength, 1e30))
    # (spans, 2 faces, 2): in a beam, the moments of the two sways; in a column, those about the two axes.
    at_faces, under_gravity = np.zeros((count, 2, 2)), np.zeros((count, 2))
    where = every.span[faces], every.share[faces].round().astype(int)
    flipped = (every.action[faces] == BENDING) & (where[1] == 1)
    at_faces[where], under_gravity[where] = np.where(flipped[:, None], most[faces, ::-1], most[faces]), gravity[faces]
    swaying = at_faces.sum(axis=1)[every.span] / every.clear[:, None]
    spread = np.abs(gravity) + np.abs(np.diff(under_gravity)[every.span, 0]) / every.clear
    # A column's moments, like its shear strength, lie within about an ellipse.
    use = (swaying + spread[:, None] * (every.action != BIAXIAL_SHEAR)[:, None]) / every.strength
    able = np.where(bending, every.place != SPAN, _MARGIN * use.max(axis=1) > 1)

    inner = np.flatnonzero(bending & (every.place == SPAN) & exists)
    weights = np.column_stack([1 - every.share[inner], every.share[inner]])
    simple = gravity[inner] - (under_gravity[every.span[inner]] * weights).sum(axis=1)
    moment = simple[:, None] + np.einsum("nfs,nf,fs->ns", at_faces[every.span[inner]], weights, [[1, -1], [-1, 1]])
    use = np.maximum(moment / every.strength[inner, :1], -moment / every.strength[inner, 1:])
    # OpenSees allows an element ten sections, and a release takes one.
    crowded = site.mesh.frames.released[every.element[inner], :4].sum(axis=1) > 0
    for rows in groups_of(every.span[inner]).values():
        worst = rows[use[rows].argmax(axis=0)]
        ratios = use[worst, [0, 1]]
        worst = worst[[ratios.argmax()] * 2] if crowded[rows].any() else worst
        able[inner[worst[ratios > 1]]] = True
    return able


def _cracked_shear(site: Site) -> Floats:
    """The slope that takes a wall from its cracking shear to its strength at ASCE 41's yield drift."""
    cracking, stiffness = site.knees[:, CRACKING], np.minimum(site.mesh.frames.rigidity[:, 4], 1e30)
    known = np.where(np.isfinite(cracking), cracking, 0.0) / stiffness
    return np.clip(known * (1 / asce41.WALL_CRACKING - 1) / np.maximum(asce41.WALL_SHEAR_YIELD - known, 1e-9), 1e-6, 1)
