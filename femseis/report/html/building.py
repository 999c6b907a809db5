"""What the chapters on the model and on its loads share."""

from collections.abc import Iterable

from femseis.report.html.writer import Writer
from femseis.report.naming import material_names
from femseis.report.subject import Subject
from femseis.workflow.result import solution_of


class BuildingChapter:
    def __init__(self, writer: Writer, subject: Subject) -> None:
        self.writer, self.say, self.analysis = writer, writer.say, subject.first
        self.mesh = solution_of(self.analysis).mesh
        self.building = self.mesh.building
        self.materials = material_names(self.building)

    def _storey_list(self, storeys: Iterable[int]) -> str:
        """Storeys by name, with consecutive ones as a range: "1 to 3, 5"."""
        numbers = set(storeys)
        runs: list[list[str]] = []
        for storey in sorted(numbers):
            if storey - 1 not in numbers:
                runs.append([])
            runs[-1].append(self.building.storey_names[storey - 1])
        return ", ".join(self.say("{low} to {high}", low=run[0], high=run[-1]) if run[1:] else run[0] for run in runs)
