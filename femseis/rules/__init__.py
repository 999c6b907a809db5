"""What seismic codes and design standards are written with: rules, their formulas, and the checks that result."""

from femseis.rules.rule import Finding, NotChecked, Note, Rules
from femseis.rules.symbols import symbol
from femseis.rules.workings import Working, claim, working

__all__ = ["Finding", "NotChecked", "Note", "Rules", "Working", "claim", "symbol", "working"]
