"""The linear analyses behind any kind of result."""

from femseis.workflow.analyse import analyse
from femseis.workflow.design_result import Design
from femseis.workflow.pushover_result import Pushover
from femseis.workflow.result import Analysis, Comparison

Result = Analysis | Comparison | Design | Pushover


def analyses_of(result: Result) -> tuple[Analysis, ...]:
    """The first stands for the model. A pushover that had no code has its building analysed now."""
    if isinstance(result, Comparison):
        return result.analyses
    if isinstance(result, Analysis):
        return (result,)
    return (result.analysis or analyse(result.building),)
