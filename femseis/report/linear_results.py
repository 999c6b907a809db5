"""The linear analyses behind any kind of result."""

from femseis.workflow.analyse import analyse
from femseis.workflow.design_result import Design
from femseis.workflow.pushover_result import Pushover
from femseis.workflow.result import Analysis, Comparison

Result = Analysis | Comparison | Design | Pushover


def analyses_of(result: Result) -> tuple[Analysis, ...]:
    """A result's analyses, of which the first stands for the model. A pushover that had no code is analysed now."""
    if isinstance(result, Comparison):
        return result.analyses
    if isinstance(result, Analysis):
        return (result,)
    return (result.analysis or analyse(result.building),)
