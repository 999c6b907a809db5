"""What the chapters on the model and on its loads share."""

from collections.abc import Iterable

from femseis.mesh.data import Mesh
from femseis.report.html.writer import Writer
from femseis.report.naming import material_names
from femseis.report.subject import Subject
from femseis.workflow.result import Analysis, solution_of


class Describer:
    def __init__(self, writer: Writer, subject: Subject) -> None:
        self.writer, self.say, self.subject = writer, writer.say, subject
        self.analysis: Analysis = subject.first
        self.mesh: Mesh = solution_of(self.analysis).mesh
        self.building = self.mesh.building
        self.materials = material_names(self.building)

    def _named(self, storeys: Iterable[int]) -> str:
        names = self.building.storey_names
        runs: list[list[int]] = []
        for storey in sorted(set(storeys)):
            if runs and runs[-1][-1] + 1 == storey:
                runs[-1].append(storey)
            else:
                runs.append([storey])
        return ", ".join(
            self.writer.phrase("{0} to {1}", names[run[0] - 1], names[run[-1] - 1])
            if len(run) > 1
            else names[run[0] - 1]
            for run in runs
        )
