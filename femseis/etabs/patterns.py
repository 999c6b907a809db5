"""Load patterns, which become load cases; and the mass source and P-Delta that are made of them."""

from collections import Counter
from functools import cached_property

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


def starts_unstressed(case: Record) -> bool:
    """Whether a case has the model's own stiffness, and not that of another case or of a part."""
    return case.word("INITCOND", "PRESET") in ("PRESET", "NONE") and "EXCLUDEGROUP" not in case


def is_linear_static(case: Record) -> bool:
    return case.word("TYPE") == "LINEAR STATIC" and starts_unstressed(case)


class Patterns:
    """`names` has femseis's name for each pattern. Mass that is no load gets cases of its own."""

    def __init__(self, context: Context) -> None:
        self.context, source = context, context.source
        cases = source.grouped("LOADCASE")
        old = {name: lines[0] for name, lines in cases.items() if "SELFWEIGHT" in lines[0]}  # version 9
        self.records = source.objects("LOADPATTERN") or old
        self.cases = {name: lines for name, lines in cases.items() if self.records is not old or name not in old}
        self.kinds = {name: _KINDS.get(record.word("TYPE"), "other") for name, record in self.records.items()}
        self.taken = {"dead", "live", *CODE_CASES}
        self.names = {name: self._own_name(name) for name in self.records}
        self.self_weight = {self.names[n]: f for n, r in self.records.items() if (f := r.number("SELFWEIGHT", 0))}
        self.shares: dict[str, float] = {}
        self.broken: set[str] = set()  # those that lack some of their loads, and are left out
        self.steps: dict[str, tuple[str, list[str]]] = {}  # see `split`
        self.vertical_mass = False
        self._extra: dict[str, str] = {}
        self._with = {"Self mass": True, "Added mass": True}
        self._read_mass_source()
        self._set_aside_repeats()

    def free(self, name: str, suffix: str) -> str:
        while name in self.taken or not name.strip():
            name += f" ({suffix})"
        self.taken.add(name)
        return name

    def _own_name(self, name: str) -> str:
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
            factors |= {rest: factors.pop(whole)} if whole in factors else {}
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
        """A load that cannot be imported takes its pattern with it, unless the building's weight needs that."""
        name = record.text("LC") if name is None else name
        case = self.case(record, name)
        if self.kinds[name] != "other" or case in self.shares or case in self.self_weight:
            self.context.account.lost(msg("{what}, in the pattern {name}", what=what, name=quoted(name)), record.line)
        else:
            self.context.account.skipped(msg("the patterns with {what}", what=what), record.line)
            self.broken.add(case)

    def mass_case(self, kind: str) -> str | None:
        """The case for "Self mass" or "Added mass", if the mass source takes it."""
        if self._with[kind] and kind not in self._extra:
            self._extra[kind] = self.free(kind, "import")
            self.shares[self._extra[kind]] = 1.0
        return self._extra.get(kind)

    def excess_mass(self, weight: float, mass_weight: float) -> tuple[str, float] | None:
        """The load that makes an element's mass right, where it is not that of its weight."""
        case = self.mass_case("Self mass")
        differs = abs(mass_weight - weight) > _LEAST * abs(weight)
        return (case, mass_weight - weight) if case and differs else None

    def _read_mass_source(self) -> None:
        source, account = self.context.source, self.context.account
        sources, old = source.objects("MASSSOURCE"), source.each("MASSOPTIONS")
        loads, lumped = [], True
        self.mass_record = next((r for r in sources.values() if r.yes("ISDEFAULT")), next(iter(sources.values()), None))
        lines = source.each("MASSSOURCELOAD")
        if record := self.mass_record:
            self._with = {"Self mass": record.yes("INCLUDEELEMENTS"), "Added mass": record.yes("INCLUDEADDEDMASS")}
            if record.yes("INCLUDELOADS"):
                loads = [(r, r.name(1), r.parse(r.name(2))) for r in lines if r.name() == record.name()]
            self.vertical_mass, lumped = record.yes("INCLUDEVERTICALMASS"), record.yes("LUMPATSTORIES", True)
            if record.yes("INCLUDEMOVE") or not record.yes("INCLUDELATERALMASS", True):
                account.lost(msg("a mass source that moves the masses, or has none sideways"), record.line)
            self.context.close(record, "MOVERATIO.|ISDEFAULT")
        elif old:
            record = merged(old)
            kind = record.word("SOURCE", "MASS")
            self._with = dict.fromkeys(self._with, kind != "LOADS")
            loads = [(r, r.text("LOAD"), r.number("FACTOR")) for r in old if "LOAD" in r and kind != "MASS"]
            self.vertical_mass, lumped = not record.yes("LATERALONLY", True), record.yes("STORYLEVELONLY", True)
        for line, name, factor in loads:
            case = self.case(line, name)
            self.shares[case] = self.shares.get(case, 0.0) + factor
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
        """A code adds up the dead patterns, and must not count the self weight twice."""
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
        usual = {}
        for kind in ("dead", "live"):
            shares = Counter(self.shares.get(self.names[name], 0.0) for name, own in self.kinds.items() if own == kind)
            usual[kind] = shares.most_common(1)[0][0] if shares else 0.0
        kinds = {self.names[name]: kind for name, kind in self.kinds.items()} | dict.fromkeys(
            self._extra.values(), "other"
        )
        own = [
            (case, rounded(x))
            for case, kind in kinds.items()
            if (x := self.shares.get(case, 0.0)) != usual.get(kind, 0.0)
        ]
        return call(
            "MassSource", **{kind: rounded(x) for kind, x in usual.items()}, cases=unless(Items(tuple(own)), Items(()))
        )

    def p_delta(self) -> Items | None:
        lines, account = self.context.source.each("PDELTA"), self.context.account
        method = merged(lines).word("METHOD", "NONE") if lines else "NONE"
        factors: dict[str, float] = {}
        if method == "ITERATIVE":
            for line in (line for line in lines if "LOAD" in line):
                case = self.case(line, line.text("LOAD"))
                factors[case] = factors.get(case, 0.0) + line.number("FACTOR")
                if case in self.broken:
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
            if (case := self.names[name]) not in self.broken:
                self.context.account.read(msg("load patterns"), record.line)
                if case not in ("dead", "live") and not self.is_idle(name):
                    made = call("add_load_case", case, kind=unless(self.kinds[name], "other"))
                    self.context.program.add("Load cases", made, record.line)
        for case in self._extra.values():
            self.context.program.add("Load cases", call("add_load_case", case), 1)
