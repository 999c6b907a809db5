"""Modal, static and response-spectrum cases, and combinations."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from femseis.etabs.context import Context
from femseis.etabs.expressions import Items, call, rounded, unless
from femseis.etabs.patterns import Patterns, is_linear_static, starts_unstressed
from femseis.etabs.records import Record, merged, quoted
from femseis.etabs.spectra import Spectra
from femseis.messages import msg
from femseis.units import g

_KINDS = {"LINEAR ADD": "add", "ADD": "add", "ENVELOPE": "envelope", "ENVE": "envelope", "SRSS": "srss"}
_HARMLESS = (
    r"TYPE|INITCOND|DESIGNTYPE|NOTES|MASSSOURCE|ACCEL|FUNC\w*|SF\w*|ANG|ANGLE|DIRSF|F[12]|.*RIGID(TYPE|RESPONSE)|TD"
)
_TERMS = ("LOADCASE", "LOADCOMBO", "LOAD", "SPEC", "COMBO")
_MOST_MODES = 1000
_USUAL = (0.005, 8.0)  # g, the peak of a spectrum as it is applied

Terms = Sequence[tuple[str, float]]  # cases with their factors


class _Reference(NamedTuple):
    """What a combination's term names. A combination may have the name of a case."""

    name: str
    is_combination: bool


@dataclass(frozen=True)
class _Excitation:
    """One direction of a response-spectrum case."""

    axis: str
    function: str
    factor: float
    angle: float
    record: Record


class Cases:
    """Reads the file's cases and combinations into the program. `modes` is how many the modal case asks for."""

    def __init__(self, context: Context, patterns: Patterns) -> None:
        self.context, self.patterns, self.account = context, patterns, context.account
        self._spectra = Spectra(context)
        self._modal: list[str] = []
        # What stands for each pattern that has all its loads, and for each of the file's cases.
        self._whole = {name: case for name, case in patterns.names.items() if case not in patterns.incomplete}
        for name, (whole, steps) in patterns.steps.items():
            if name in self._whole:
                line, idle = patterns.records[name].line, patterns.is_idle(name)
                envelope = whole if idle else patterns.free(f"{whole} (generated)", "part")
                self._combine(envelope, [(step, 1.0) for step in steps], "envelope", line)
                if not idle:
                    self._combine(whole, [(envelope, 1.0), (patterns.names[name], 1.0)], "add", line)
                self._whole[name] = whole
        self._names = {name: case for name, case in self._whole.items() if patterns.is_plain(name)}
        cases = patterns.cases | context.source.grouped("RSCASE")
        records = {name: merged(lines) for name, lines in cases.items()}
        self.modes = self._modes(list(records.values()))
        for name, lines in cases.items():
            record = records[name]
            kind = "RESPONSE SPECTRUM" if record.keyword == "RSCASE" else record.word("TYPE")
            if kind == "RESPONSE SPECTRUM":
                self._spectral(name, record, lines)
            elif is_linear_static(record):
                self._static(name, record, lines)
            elif not kind.startswith("MODAL"):
                self.account.skipped(
                    msg("nonlinear, time-history and buckling cases, and those that start from one"), record.line
                )
        self._combinations({*cases, *patterns.names})
        self._spectra.close()

    def _modes(self, records: list[Record]) -> int | None:
        modal = [r for r in records if r.word("TYPE", "").startswith("MODAL")] + self.context.source.each("DYNAMICS")
        if not modal:
            return None
        wanted = [record.text("MODALCASE") for record in records if "MODALCASE" in record]
        record = next((r for r in modal if wanted and r.names[:1] == wanted[:1]), modal[0])
        self._modal = record.names[:1]
        for other in modal:
            (self.account.read if other is record else self.account.skipped)(msg("modal cases"), other.line)
        source = self.patterns.mass_record
        if not starts_unstressed(record):
            self.account.lost(
                msg("the stiffness of the modal case, which comes from another case or group"), record.line
            )
        if source and record.text("MASSSOURCE", source.name()) != source.name():
            self.account.lost(msg("the modal case's own mass source (make it the default one)"), record.line)
        if "RITZ" in record.word("TYPE", "") + record.word("MODETYPE", ""):
            self.account.approximated(msg("Ritz vectors, replaced by enough modes for 90 % of the mass"), record.line)
            return None
        return min(max(int(record.number("MAXMODES", record.number("MODES", 12))), 1), _MOST_MODES)

    def _static(self, name: str, record: Record, lines: list[Record]) -> None:
        terms = []
        for line in lines:
            if "LOADPAT" in line:
                self.patterns.case(line, line.text("LOADPAT"))  # refuses one that is not defined
                terms.append((line.text("LOADPAT"), line.number("SF", 1)))
        if not terms or any("ACCEL" in line for line in lines) or any(case not in self._whole for case, _ in terms):
            self.account.skipped(
                msg("static cases with no loads, with accelerations or with a skipped pattern"), record.line
            )
            return
        if not self.patterns.is_plain(name):
            self._names[name] = self.patterns.free(name, "case")
            factors = [(self._whole[case], factor) for case, factor in terms]
            self._combine(self._names[name], factors, "add", record.line)
        self.account.read(msg("static cases"), record.line)

    def _spectral(self, name: str, record: Record, lines: list[Record]) -> None:
        excitations = _excitations(record, lines)
        if not self.patterns.vertical_mass and any(excitation.axis == "U3" for excitation in excitations):
            self.account.needless(msg("vertical spectra, where no mass is vertical"), record.line)
            excitations = [excitation for excitation in excitations if excitation.axis != "U3"]
        excitations = [excitation for excitation in excitations if excitation.factor]
        functions = [self._spectra.get(excitation.function, excitation.record) for excitation in excitations]
        other_modes = "MODALCASE" in record and [record.text("MODALCASE")] != self._modal
        rotates = any(excitation.axis not in ("U1", "U2", "U3") for excitation in excitations)
        if not excitations or None in functions or other_modes or rotates:
            self.account.skipped(
                msg("spectrum cases with no load, or with a skipped spectrum or modal case"), record.line
            )
            return
        rule = record.word("MODECOMBO", record.word("MODALCOMBO", "CQC"))
        directional_rule = record.word("DIRCOMBO", "SRSS")
        rule = "ABS" if rule.startswith("ABS") else rule
        if rule not in ("CQC", "SRSS", "ABS") or record.yes("INCLUDERIGIDRESPONSE"):
            self.account.approximated(msg("rules of modal combination that are replaced by CQC"), record.line)
        if record.word("MODALDAMPTYPE", "CONSTANT") != "CONSTANT":
            self.account.approximated(msg("modal damping that varies, replaced by 5 %"), record.line)
        damping = record.number("CONSTDAMP", record.number("DAMP", 0.05))
        eccentricity = record.number("ECCENRATIOTYPICAL", record.number("ECCENRATIO", record.number("ECC", 0)))
        if unknown := [key for key in record.unread() if not re.fullmatch(_HARMLESS, key)]:
            self.account.skipped(msg("spectrum cases with {name}", name=quoted(unknown[0])), record.line_of(unknown[0]))
            return
        self._names[name] = case = self.patterns.free(name, "case")
        parts = [case]
        if len(excitations) > 1:
            parts = [self.patterns.free(f"{case} ({excitation.axis})", "part") for excitation in excitations]
        for part, excitation, function in zip(parts, excitations, functions, strict=True):
            assert function is not None
            angle = rounded((excitation.angle + 90 * (excitation.axis == "U2")) % 180)
            factor = abs(excitation.factor) * self.context.units.length / g
            if not _USUAL[0] < factor * function.peak < _USUAL[1]:
                peak = f"{factor * function.peak:.2g} g"
                what = msg("A spectrum peaks at {text}: check the units of its case's scale factor", text=peak)
                self.account.warn(what, excitation.record.line)
            eccentric = eccentricity and excitation.axis != "U3"
            made = call(
                "add_spectrum_case",
                part,
                function.variable,
                direction="z" if excitation.axis == "U3" else {0.0: "x", 90.0: "y"}.get(angle, angle),
                scale=rounded(factor * function.factor * _damped(damping) / _damped(function.damping)),
                combination=unless(rule.lower(), "cqc") if rule in ("SRSS", "ABS") else None,
                damping=unless(max(damping, 0.001), 0.05),
                eccentricity=eccentricity if eccentric else None,
                eccentricity_method="torques" if eccentric else None,
            )
            self.context.program.add("Spectrum cases", made, record.line)
        if len(parts) > 1:
            self._join(case, parts, directional_rule, record)
        self.account.read(msg("spectrum cases"), record.line)

    def _join(self, name: str, parts: list[str], rule: str, record: Record) -> None:
        """Combine a case's directions. ETABS's absolute rule takes each whole in turn, with a share of the others."""
        if not rule.startswith("ABS"):
            if rule != "SRSS":
                self.account.approximated(
                    msg("rules of directional combination that are replaced by SRSS"), record.line
                )
            self._combine(name, [(part, 1.0) for part in parts], "srss", record.line)
            return
        leads = [self.patterns.free(f"{part} leading", "part") for part in parts]
        for lead, whole in zip(leads, parts, strict=True):
            terms = [(part, 1.0 if part == whole else record.number("DIRSF", 1)) for part in parts]
            self._combine(lead, terms, "add", record.line)
        self._combine(name, [(lead, 1.0) for lead in leads], "envelope", record.line)

    def _combine(self, name: str, terms: Terms, kind: str, line: int) -> None:
        factors: dict[str, float] = {}
        for case, factor in terms:
            if case in factors:  # a dict names each case once
                self._combine(again := self.patterns.free(f"{name}: {case}", "again"), [(case, 1.0)], "add", line)
                case = again
            factors[case] = factor
        made = call("add_combination", name, Items(tuple(factors.items())), kind=unless(kind, "add"))
        self.context.program.add("Combinations", made, line)

    def _combinations(self, cases: set[str]) -> None:
        """Add each combination once all that it names is known."""
        grouped = self.context.source.grouped("COMBO")
        known = {_Reference(name, is_combination=False): case for name, case in self._names.items()}
        waiting: dict[str, list[tuple[_Reference, float]]] = {}
        for name, lines in grouped.items():
            terms = []
            for line, key in ((line, key) for line in lines for key in _TERMS if key in line):
                case = line.text(key)
                if case not in cases and case not in grouped:
                    raise line.error("names a case that the file does not define")
                is_combination = case in grouped and ("COMBO" in key or case not in cases)
                terms.append((_Reference(case, is_combination), line.number("SF")))
            if merged(lines).word("TYPE") in _KINDS and sum("SF" in line for line in lines) == len(terms) > 0:
                waiting[name] = terms
        while ready := [name for name, terms in waiting.items() if all(reference in known for reference, _ in terms)]:
            for name in ready:
                record = merged(grouped[name])
                known[_Reference(name, is_combination=True)] = combination = self.patterns.free(name, "combination")
                factors = [(known[reference], factor) for reference, factor in waiting.pop(name)]
                self._combine(combination, factors, _KINDS[record.word("TYPE")], record.line)
        for name, lines in grouped.items():
            if _Reference(name, is_combination=True) in known:
                self.account.read(msg("combinations"), lines[0].line)
            else:
                self.account.skipped(msg("combinations of a skipped case, and absolute or range ones"), lines[0].line)


def _excitations(case: Record, lines: list[Record]) -> list[_Excitation]:
    """Each has a line of its own, but version 9 numbers them on the case."""
    excitations = [
        _Excitation(r.word("ACCEL"), r.text("FUNC"), r.number("SF"), r.number("ANG", r.number("ANGLE", 0)), r)
        for r in lines
        if "ACCEL" in r
    ]
    return excitations + [
        _Excitation(f"U{n}", case.text(f"FUNC{n}"), case.number(f"SF{n}"), case.number("ANG", 0), case)
        for n in "123"
        if f"FUNC{n}" in case
    ]


def _damped(ratio: float) -> float:
    """Newmark and Hall's velocity factor, by which ETABS carries a spectrum to another damping."""
    return 2.31 - 0.41 * math.log(100 * min(max(ratio, 0.001), 1.0))
