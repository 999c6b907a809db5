"""Load patterns, which become load cases; and the mass source and P-Delta that are made of them."""

from collections import Counter
from functools import cached_property
from typing import NamedTuple

from femseis.etabs.context import Context
from femseis.etabs.expressions import Call, Items, call, rounded, unless
from femseis.etabs.records import Record, merged, quoted
from femseis.messages import Message, msg
from femseis.model.loading import CODE_CASES
from femseis.model.parts import CaseKind

_KINDS: dict[str, CaseKind] = {
    **dict.fromkeys(("DEAD", "SUPER DEAD", "SUPERDEAD"), "dead"),
    **dict.fromkeys(("LIVE", "REDUCIBLE LIVE", "REDUCE LIVE", "REDUCELIVE", "ROOF LIVE"), "live"),
}
_LEAST = 1e-3  # of a weight; a mass that differs by less is the same but for rounding


class _MassTerm(NamedTuple):
    record: Record
    pattern: str
    factor: float


def starts_unstressed(case: Record) -> bool:
    """Whether a case has the model's own stiffness, and not that of another case or of a part."""
    return case.word("INITCOND", "PRESET") in ("PRESET", "NONE") and "EXCLUDEGROUP" not in case


def is_linear_static(case: Record) -> bool:
    return case.word("TYPE") == "LINEAR STATIC" and starts_unstressed(case)


class Patterns:
    """The load patterns. `names` has femseis's case for each; mass that is no load gets cases of its own."""

    def __init__(self, context: Context) -> None:
        self.context, source = context, context.source
        cases = source.grouped("LOADCASE")
        old = {name: lines[0] for name, lines in cases.items() if "SELFWEIGHT" in lines[0]}  # version 9
        self.records = source.objects("LOADPATTERN") or old
        self.cases = {name: lines for name, lines in cases.items() if self.records is not old or name not in old}
        self.kinds = {name: _KINDS.get(record.word("TYPE"), "other") for name, record in self.records.items()}
        self.taken = {"dead", "live", *CODE_CASES}
        self.names = {name: self._case_name(name) for name in self.records}
        self.self_weight = {self.names[n]: f for n, r in self.records.items() if (f := r.number("SELFWEIGHT", 0))}
        self.shares: dict[str, float] = {}  # of each case in the mass
        self.incomplete: set[str] = set()  # those that lack some of their loads, and are left out
        self.steps: dict[str, tuple[str, list[str]]] = {}  # of each `split` pattern: its case, and those of its senses
        self.vertical_mass = False
        self._mass_cases: dict[str, str] = {}
        self._mass_includes = {"Self mass": True, "Added mass": True}
        self._read_mass_source()
        self._set_aside_repeats()

    def free(self, name: str, suffix: str) -> str:
        """Take a name that no case has yet."""
        while name in self.taken or not name.strip():
            name += f" ({suffix})"
        self.taken.add(name)
        return name

    def _case_name(self, name: str) -> str:
        if name == self.kinds[name] != "other" and self.is_plain(name):
            return name
        return self.free(name if self.is_plain(name) else f"{name} (pattern)", "pattern")

    def is_plain(self, name: str) -> bool:
        """Whether the file's case of this name, if there is one, is the pattern of this name alone."""
        lines = self.cases.get(name, [])
        loads = [
            (line.text("LOADPAT", ""), line.number("SF", 1)) for line in lines if "LOADPAT" in line or "ACCEL" in line
        ]
        return name in self.records and (not lines or (loads == [(name, 1)] and is_linear_static(merged(lines))))

    def split(self, name: str, senses: list[str]) -> list[str]:
        """A case for each direction of a seismic pattern. Its name goes to their envelope, with its other loads."""
        whole = self.names[name]
        self.steps[name] = whole, [self.free(f"{whole} ({sense})", "step") for sense in senses]
        self.names[name] = rest = self.free(f"{whole} (other loads)", "rest")
        for factors in (self.self_weight, self.shares):
            if whole in factors:
                factors[rest] = factors.pop(whole)
        return self.steps[name][1]

    def is_idle(self, name: str) -> bool:
        """Whether it is what is left of a seismic pattern that has no other loads."""
        used = self.names[name] in {*self.self_weight, *self.shares} or name in self._loaded
        return name in self.steps and not used

    @cached_property
    def _loaded(self) -> set[str]:
        source = self.context.source
        loaded = {record.text("LC", "") for record in source.each("POINTLOAD", "LINELOAD", "AREALOAD")}
        return loaded | {record.text("LOADPAT", "") for record in source.each("SHELLUNIFORMLOADSET")}

    def case(self, record: Record, name: str | None = None) -> str:
        name = record.text("LC") if name is None else name
        if name not in self.names:
            raise record.error(f"names the load pattern {quoted(name)}, which the file does not define")
        return self.names[name]

    def skip(self, what: Message, record: Record, name: str | None = None) -> None:
        """Skip a load, and with it its pattern, unless the building's weight needs that."""
        name = record.text("LC") if name is None else name
        case = self.case(record, name)
        if self.kinds[name] != "other" or case in self.shares or case in self.self_weight:
            self.context.account.lost(msg("{what}, in the pattern {name}", what=what, name=quoted(name)), record.line)
        else:
            self.context.account.skipped(msg("the patterns with {what}", what=what), record.line)
            self.incomplete.add(case)

    def mass_case(self, kind: str) -> str | None:
        """The case for "Self mass" or "Added mass", if the mass source takes it."""
        if self._mass_includes[kind] and kind not in self._mass_cases:
            self._mass_cases[kind] = self.free(kind, "import")
            self.shares[self._mass_cases[kind]] = 1.0
        return self._mass_cases.get(kind)

    def excess_mass(self, weight: float, mass_weight: float) -> dict[str, float]:
        """The load, by its case, that makes an element's mass right; none where that is the mass of its weight."""
        case = self.mass_case("Self mass")
        differs = abs(mass_weight - weight) > _LEAST * abs(weight)
        return {case: mass_weight - weight} if case and differs else {}

    def _read_mass_source(self) -> None:
        source, account = self.context.source, self.context.account
        sources, version_9 = source.objects("MASSSOURCE"), source.each("MASSOPTIONS")
        terms: list[_MassTerm] = []
        lumped = True
        self.mass_record = next((r for r in sources.values() if r.yes("ISDEFAULT")), next(iter(sources.values()), None))
        lines = source.each("MASSSOURCELOAD")
        if record := self.mass_record:
            self._mass_includes["Self mass"] = record.yes("INCLUDEELEMENTS")
            self._mass_includes["Added mass"] = record.yes("INCLUDEADDEDMASS")
            if record.yes("INCLUDELOADS"):
                terms = [_MassTerm(r, r.name(1), r.parse(r.name(2))) for r in lines if r.name() == record.name()]
            self.vertical_mass, lumped = record.yes("INCLUDEVERTICALMASS"), record.yes("LUMPATSTORIES", True)
            if record.yes("INCLUDEMOVE") or not record.yes("INCLUDELATERALMASS", True):
                account.lost(msg("a mass source that moves the masses, or has none sideways"), record.line)
            self.context.close(record, "MOVERATIO.|ISDEFAULT")
        elif version_9:
            record = merged(version_9)
            kind = record.word("SOURCE", "MASS")
            self._mass_includes = dict.fromkeys(self._mass_includes, kind != "LOADS")
            if kind != "MASS":
                terms = [_MassTerm(r, r.text("LOAD"), r.number("FACTOR")) for r in version_9 if "LOAD" in r]
            self.vertical_mass, lumped = not record.yes("LATERALONLY", True), record.yes("STORYLEVELONLY", True)
        for term in terms:
            case = self.case(term.record, term.pattern)
            self.shares[case] = self.shares.get(case, 0.0) + term.factor
        if case_name := self.mass_case("Self mass"):
            if any(self.shares.get(case) for case in self.self_weight) and record:
                account.warn(msg("The mass source counts the self weight twice, as it does in ETABS"), record.line)
            self.self_weight[case_name] = 1.0
        for other in sources.values():
            if other is not record:
                account.skipped(msg("mass sources other than the default one"), other.line)
        if record:
            account.read(msg("mass source"), record.line)
            if self.vertical_mass or not lumped:
                account.approximated(msg("mass along members, which is lumped by femseis's own rules"), record.line)

    def _set_aside_repeats(self) -> None:
        """Make "other" of dead patterns that only repeat the self weight, which a code would count twice."""
        heavy = [name for name in self.records if self.kinds[name] == "dead" and self.names[name] in self.self_weight]
        for name in sorted(heavy, key=lambda name: self.names[name] in self.shares):
            if sum(self.self_weight[self.names[other]] for other in heavy) <= 1.5:
                return
            if name not in self._loaded and self.names[name] != "dead":
                self.kinds[name] = "other"
                heavy.remove(name)
                what = msg("dead patterns that only repeat the self weight, which codes and design leave out")
                self.context.account.approximated(what, self.records[name].line)

    def mass_source(self) -> Call:
        """The share of the dead and of the live cases that most have, and the cases that differ."""
        usual = {}
        for kind in ("dead", "live"):
            cases = [self.names[name] for name in self.kinds if self.kinds[name] == kind]
            counts = Counter(self.shares.get(case, 0.0) for case in cases)
            usual[kind] = counts.most_common(1)[0][0] if counts else 0.0
        usual_of = {self.names[name]: usual.get(kind, 0.0) for name, kind in self.kinds.items()}
        usual_of |= dict.fromkeys(self._mass_cases.values(), 0.0)
        shares = {case: self.shares.get(case, 0.0) for case in usual_of}
        exceptions = tuple((case, rounded(share)) for case, share in shares.items() if share != usual_of[case])
        differing = Items(exceptions) if exceptions else None
        return call("MassSource", dead=rounded(usual["dead"]), live=rounded(usual["live"]), cases=differing)

    def p_delta(self) -> Items | None:
        lines, account = self.context.source.each("PDELTA"), self.context.account
        method = merged(lines).word("METHOD", "NONE") if lines else "NONE"
        factors: dict[str, float] = {}
        if method == "ITERATIVE":
            for line in (line for line in lines if "LOAD" in line):
                case = self.case(line, line.text("LOAD"))
                factors[case] = factors.get(case, 0.0) + line.number("FACTOR")
                if case in self.incomplete:
                    account.lost(msg("a pattern of the P-Delta load that could not be imported"), line.line)
                    del factors[case]
        elif method != "NONE":
            factors = self.shares
            account.approximated(msg("P-Delta based on mass, which is applied member by member"), lines[0].line)
        if factors:
            account.read(msg("P-Delta"), lines[0].line)
        return Items(tuple(factors.items())) if factors else None

    def declare(self) -> None:
        for name, record in self.records.items():
            if (case := self.names[name]) not in self.incomplete:
                self.context.account.read(msg("load patterns"), record.line)
                if case not in ("dead", "live") and not self.is_idle(name):
                    made = call("add_load_case", case, kind=unless(self.kinds[name], "other"))
                    self.context.program.add("Load cases", made, record.line)
        for case in self._mass_cases.values():
            self.context.program.add("Load cases", call("add_load_case", case), 1)
