"""The files that every kind of result can write."""

from os import PathLike
from pathlib import Path
from typing import Any, Literal

from femseis import door
from femseis.io.files import checked_path, write_files

Lang = Literal["en", "es"]


class Outputs:
    """Each file is written whole or not at all."""

    def save_json(self, path: str | PathLike[str]) -> None:
        """Write the results in the format of `results.json`, `design.json` or `pushover.json`."""
        _, text = door.json_file(self)
        write_files({checked_path(path): text})

    def save_report(self, path: str | PathLike[str], *, lang: Lang = "en") -> None:
        """Write the calculation report: one HTML file that works offline."""
        write_files({checked_path(path): door.report_html(self, lang)})

    def save_xlsx(self, path: str | PathLike[str], *, lang: Lang = "en") -> None:
        """Write the tables as a workbook, named and laid out as in ETABS, in the building's units."""
        write_files({checked_path(path): door.xlsx_bytes(self, lang)})

    def save_csv(self, folder: str | PathLike[str], *, lang: Lang = "en") -> list[Path]:
        """Write each of the workbook's tables as a CSV file in a folder."""
        files = {checked_path(folder) / name: data for name, data in door.csv_files(self, lang).items()}
        write_files(files)
        return list(files)

    def to_pandas(self, *, lang: Lang = "en") -> dict[str, Any]:
        """The workbook's tables by name, as data frames in the building's units."""
        return door.to_pandas(self, lang)

    def save_vtu(self, path: str | PathLike[str]) -> None:
        """Write the model and its results for ParaView. A pushover writes a .pvd series, and a folder of its steps."""
        door.save_vtu(self, path)

    def save_opensees(self, path: str | PathLike[str]) -> None:
        """Write a stand-alone OpenSeesPy script of the linear model, which prints its periods."""
        write_files({checked_path(path): door.opensees_script(self)})

    def _repr_html_(self) -> str:
        return door.notebook_html(self)
