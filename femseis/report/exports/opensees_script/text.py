"""The script's parts, put together. What users wrote appears only in its data, as quoted strings."""

from importlib import resources

import femseis
from femseis.report.exports.opensees_script.tables import model_tables, settings
from femseis.report.linear_results import Result, analyses_of
from femseis.workflow.result import solution_of


def opensees_script(result: Result) -> str:
    analysis = analyses_of(result)[0]
    p_delta = bool(solution_of(analysis).building.p_delta)
    parts = [
        _part("heading").replace("{version}", femseis.__version__),
        settings(analysis),
        _part("model"),
        *[_part("p_delta")] * p_delta,
        _part("analysis").replace("    add_p_delta()\n", "    add_p_delta()\n" * p_delta),
        model_tables(solution_of(analysis)),
        'if __name__ == "__main__":\n    main()',
    ]
    return "\n\n\n".join(part.strip() for part in parts) + "\n"


def _part(name: str) -> str:
    return resources.files(__package__).joinpath(f"{name}.py.txt").read_text(encoding="utf-8")
