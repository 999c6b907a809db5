"""Messages are a kind of `str`, and no file or data frame may show it."""

import io
import json
import zipfile
from dataclasses import replace
from functools import cache

import pytest
from kit import e030, frame

import femseis as fs
from femseis.messages import Message, msg
from femseis.report.workbook.book import csv_files, xlsx_bytes


@cache
def analysed(kind):
    """One building, whose names are messages or the same plain text."""
    storeys = [kind(msg("Storey")), kind(msg("Shape of mode {mode}", mode=2))]
    building = frame(2, storey_names=storeys)
    building.add_combination(kind(msg("Weight")), {"dead": 1})
    return fs.analyse(building, e030())


def as_it_is(message):
    return message


@pytest.mark.parametrize("save", ["save_json", "save_vtu", "save_opensees"])
def test_a_message_is_written_as_its_english(save, tmp_path):
    for kind in (str, as_it_is):
        getattr(analysed(kind), save)(tmp_path / kind.__name__)
    assert (tmp_path / "as_it_is").read_bytes() == (tmp_path / "str").read_bytes()


def test_tables_hold_a_message_as_its_english():
    def sheets(kind):
        with zipfile.ZipFile(io.BytesIO(xlsx_bytes(analysed(kind), "en"))) as file:
            return {name: file.read(name) for name in file.namelist() if name.startswith("xl/")}

    assert sheets(as_it_is) == sheets(str)
    assert csv_files(analysed(as_it_is), "en") == csv_files(analysed(str), "en")


def test_the_engines_own_messages_reach_json_and_csv_in_english(tmp_path):
    result = replace(analysed(str), notes=(msg("Shape of mode {mode}", mode=2),))
    result.save_json(tmp_path / "results.json")
    assert json.loads((tmp_path / "results.json").read_text("utf-8"))["analyses"][0]["notes"] == ["Shape of mode 2"]
    total = result.case("dead").total_reaction()
    assert isinstance(total.name[0], Message)
    total.save_csv(tmp_path / "total.csv")
    assert (tmp_path / "total.csv").read_text("utf-8-sig").splitlines()[1].startswith("all,")


def test_data_frames_hold_plain_text():
    pytest.importorskip("pandas", reason="pandas is an optional extra")
    result = analysed(as_it_is)
    frames = {"total": result.case("dead").total_reaction().to_pandas(), **result.to_pandas(lang="es")}
    texts = [text for name, table in frames.items() for text in (name, *table, *table.to_numpy().ravel())]
    assert {type(text) for text in texts if isinstance(text, str)} == {str}
