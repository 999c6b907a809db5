"""A stand-alone OpenSeesPy script of the linear model. What users wrote appears only in its data, as quoted strings."""

from importlib import resources

import femseis
from femseis.report.exports.opensees_script.tables import model_tables, settings
from femseis.report.subject import Result, Subject
from femseis.workflow.result import solution_of


def opensees_script(result: Result) -> str:
    analysis = Subject.of(result).first
    solution = solution_of(analysis)
    parts = [_part("heading").replace("{version}", femseis.__version__), settings(analysis), _part("model")]
    if solution.building.p_delta:
        parts += [_part("p_delta"), _part("analysis")]
    else:
        parts.append(_part("analysis").replace("    add_p_delta()\n", ""))
    parts += [model_tables(solution), 'if __name__ == "__main__":\n    main()']
    return "\n\n\n".join(part.strip() for part in parts) + "\n"


def _part(name: str) -> str:
    return resources.files(__package__).joinpath(f"{name}.py.txt").read_text(encoding="utf-8")
