"""Spectrum tables are read as written, or refused with the line and the remedy."""

import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from kit import ROOT
from pytest import approx

import femseis as fs
from femseis.io.spectrum_table import read_table
from femseis.units import g

RECORDS = ROOT.parent / "shared" / "records"
needs_records = pytest.mark.skipif(not RECORDS.is_dir(), reason="the third-party tables in ../shared are absent")
TABLE = ([0, 0.5, 2], [0.4, 1.25, 0.25])
ROWS = "0;0,4\n0,5;1,25\n2;0,25\n"
WIDE = "T (s);Sa (g);Sa (m/s2);f (Hz)\n0,1;0,4;3,9;10\n0,5;1;9,8;2\n2;0,2;2;0,5\n"


@pytest.fixture(scope="module")
def write(tmp_path_factory):
    path = tmp_path_factory.mktemp("spectra") / "site.txt"

    def write(text, encoding="utf-8"):
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return path

    return write


@pytest.mark.parametrize(
    "text",
    [
        "0 0.4\n0.5 1.25\n2 0.25",
        "  0,0   0,4\n  0,5\t1,25\n  2,0   0,25\n",
        "0\t.4\n.5 1.25\n2.\t2.5E-01\n",
        "0, 0.4,\n0.5, 1.25,\n2, 0.25,\n",
        '"T","Sa"\n"0","0,4"\n"0,5","1,25"\n2,"0,25"\n',
        ";;;\n;T;;Sa\n;0;;0,4;\n;;;\n;0,5;;1,25;\n;2;;0,25;\n",
        "# site\n0 0.4 # ground\n// plateau\n0.5 1.25\n0.50 1.25\n\n2 0.25\nEnd of table\n",
        f"E.030 2018\n5 % damped spectrum\n2024-01-31\nZ;0,45\nT;Sa\n{ROWS}Max;1,25\n",
    ],
)
def test_layouts(write, text):
    assert read_table(write(text)) == TABLE


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("0,1,0,5\n0,2,0,4\n", "line 1: '0,1,0,5' can be split.*semicolons"),
        ("0,5\n1,5\n2,25\n", "line 1: '0,5' can be split"),
        ("0.1,1,234.5\n0.2,1,100.0\n", "line 1: .* can be split"),
        ("0.1 1 234.5\n0.2 1 100.0\n", "line 1: .* can be split"),
        ("0.1,980.5\n0.2,1,100.0\n", "line 2: .* missing or extra"),
        ("0;980\n1;1.200\n2;600\n", "line 2: '1.200' may have a thousands"),
        ("0,1;980\n0,5;1.200\n2,5;600\n", "line 2: '1.200' mixes"),
        ("0;980\n0,5;1.200,5\n", "line 2: '1.200,5' is not a number"),
        ("0\t980\n0,5\t1 200\n", "line 2: '1 200' is not a number"),
        (f"Frecuencia;Sa\n{ROWS}", "line 1: 'Frecuencia;Sa' names another quantity"),
        (f"# f [Hz]  Sa\n{ROWS}", "line 1: .* another quantity"),
        (f"T (ms);Sa\n{ROWS}", "line 1: .* another quantity"),
        (f"T;Sd\n{ROWS}", "line 1: .* another quantity"),
        (f"Sa;Período\n{ROWS}", "line 1: .* the period first"),
        ("0.4 0\n1.25 0.5\n0.25 2\n", "line 3: '0.25 2' follows period 1.25.*first column"),
        ("0.4 0\n0.8 0.1\n1.2 0.2\n", "line 1: .* only rises"),
        ("0 0.4\n0.5 1\n0.5 0.9\n", "line 3: .* follows period 0.5"),
        ("0 0.4\nsee note\n2 0.2\n", "line 2: 'see' is not a number"),
        ("0 0.4\n#N/A 1\n2 0.2\n", "line 2: '#N/A' is not a number"),
        ("0;0.4\n1;#¡DIV/0!\n2;0.2\n", "line 2: '#¡DIV/0!' is not a number"),
        ("O.0 0.4\n1 1\n2 0.2\n", "line 1: 'O.0' is not a number"),
        ("NaN,0.4\n1,1.0\n2,0.2\n", "line 1: 'NaN' is not a number"),
        ("about 0.0\t0.4\n1\t1\n2\t0.2\n", "line 1: 'about 0.0' is not a number"),
        (f"{ROWS}3;no data\n", "line 4: 'no data' is not a number"),
        ("0 0.4\n1 1\n2 0.2 long period\n", "line 3: 'long' is not a number"),
        ("0 0.4\n1 1\n2 nan\n", "line 3: 'nan' is not a number"),
        ("0;0.4;\n1;;0.3\n", "line 2: .* missing or extra"),
        (f"{ROWS}3,5", "line 4: '3,5' has cells missing"),
        (f"{ROWS}3,5;0", "line 4: '0' looks cut short"),
        ("0 0.400\n1 1.000\n2 0.2", "line 3: '0.2' looks cut short.*line break"),
        ("0 0.4\n1 -0.2\n", "line 2: .* out of range"),
        ("0 0.4\n1 1e999\n", "line 2: .* out of range"),
        ("0 0.4\n500 0.2\n", "line 2: .* 0 to 100 s"),
        ("0 0.4\n0 0.4\n", "line 1: .* only row"),
        ("T Sa\n", "no rows of numbers"),
        (WIDE, r"line 2: .* columns \[2, 3, 4\].*column="),
    ],
)
def test_refusals(write, text, message):
    with pytest.raises(fs.InputError, match=rf"site\.txt.*{message}"):
        read_table(write(text))


@pytest.mark.parametrize(
    ("heading", "options", "size"),
    [
        ("T (s);Sa (g)", {"unit": "g"}, g),
        ("T;Sa/g", {"unit": 9.81}, 9.81),
        ("Z = 0.45 g\ng = 9.81\nT;Sa [m/s²]", {"unit": "m/s2"}, 1),
        ("T;Sa (m s-2)", {"unit": 1}, 1),
        ("T;Sa\ns;gal", {"unit": "cm/s2"}, 0.01),
        ("T;C", {"unit": "dimensionless", "scale": 0.6}, 0.6),
        ("T;C", {"unit": 0.6}, 0.6),
    ],
)
def test_units(write, heading, options, size):
    spectrum = fs.read_spectrum(write(f"{heading}\n{ROWS}"), **options)
    assert spectrum([0, 1.25]) == approx([0.4 * size, 0.75 * size])
    assert spectrum.name == "site.txt"


@pytest.mark.parametrize(
    ("heading", "options", "message"),
    [
        ("T;Sa (g)", {"unit": "m/s2"}, "line 1: 'g' is not the unit given, 'm/s2'"),
        ("T;Sa_g", {"unit": 1}, "line 1: 'g'"),
        ("T;Sa (%g)", {"unit": "g"}, "line 1: '%g'"),
        ("T;Sa (cm/seg²)", {"unit": "m/s2"}, "line 1: 'cm/seg²'"),
        ("# Values in m/s^2\nT;Sa", {"unit": g}, "line 1: 'm/s"),
        ("T;C", {"unit": "g"}, "line 1: .* pure number"),
        ("", {"unit": "dimensionless"}, "Give scale"),
        ("", {"unit": "g", "scale": 2}, "Give scale"),
        ("", {"unit": "dimensionless", "scale": 0}, "above zero"),
        ("", {"unit": "gal"}, "Choose from 'g'"),
        ("", {"unit": None}, "finite number"),
        ("", {"unit": 981}, "site.txt.* Check its `unit`"),
        ("", {"unit": "g", "column": 1}, "at least 2"),
        ("", {"unit": "g", "column": 3}, r"columns \[2\]"),
    ],
)
def test_wrong_units_and_options(write, heading, options, message):
    with pytest.raises(fs.InputError, match=message):
        fs.read_spectrum(write(f"{heading}\n{ROWS}"), **options)


def test_a_column_is_checked_against_its_own_heading(write):
    spectrum = fs.read_spectrum(write(WIDE), unit="m/s2", column=3, name="Soil D")
    assert (spectrum.name, spectrum(0.5)) == ("Soil D", 9.8)
    with pytest.raises(fs.InputError, match="'g' is not the unit"):
        fs.read_spectrum(write(WIDE), unit="m/s2", column=2)
    with pytest.raises(fs.InputError, match="another quantity"):
        fs.read_spectrum(write(WIDE), unit="m/s2", column=4)


def test_row_numbers_are_not_periods(write):
    with pytest.raises(fs.InputError, match="only rises"):
        fs.read_spectrum(write(",T,Sa\n0,0.0,0.4\n1,0.5,1.0\n2,2.0,0.2\n"), unit="g", column=3)


def test_files_that_are_not_tables(write, tmp_path):
    for path, message in ((tmp_path / "site.xlsx", "spreadsheet. Save"), (write(b"PK\3\4\0\0"), "as CSV"), (3, "name")):
        with pytest.raises(fs.InputError, match=message):
            read_table(path)
    with pytest.raises(fs.InputError, match="limit is 5 MB"):
        read_table(write(ROWS * 300_000))


@settings(max_examples=150)
@given(
    rows=st.dictionaries(st.integers(1, 9999), st.integers(0, 14999), min_size=1, max_size=8),
    separator=st.sampled_from(["\t", " ", "   ", ",", ", ", ";", "; "]),
    mark=st.sampled_from(".,"),
    quote=st.sampled_from(["", '"']),
    style=st.sampled_from(["", ".4f", ".6E"]),
    title=st.sampled_from(["", "Espectro de diseño\n\nPeríodo (s)\tSa\n"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "latin-1"]),
)
def test_round_trip(write, rows, separator, mark, quote, style, title, newline, encoding):
    table = [(0.0, 15.0), *((t / 1000, a / 1000) for t, a in sorted(rows.items()))]
    quote = '"' if mark in separator else quote
    lines = [separator.join(quote + format(x, style).replace(".", mark) + quote for x in row) for row in table]
    text = (title + "\n".join(lines) + "\n").replace("\n", newline)
    assert list(zip(*read_table(write(text, encoding)), strict=True)) == table


def test_mutations_raise_only_input_errors(write):
    rng, refused = random.Random(1), 0
    pieces = [b"", *(bytes([n]) for n in b"019.,;\t\n\r \"'#-eg(\0\xff\xa0"), b"e999", b"% g", "²\u0663".encode()]
    for _ in range(2000):
        text, column = rng.choice([(ROWS, None), (WIDE, 2), ('T,Sa\n0,"0.4"\n1,0.2', None), ("0 1\n1\t.5\n", None)])
        data = bytearray(text.encode(rng.choice(["utf-8", "utf-8", "utf-16"])))
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(data) + 1)
            data[at : at + rng.randrange(3)] = rng.choice(pieces)
        try:
            fs.read_spectrum(write(bytes(data)), unit="g", column=column)
        except fs.InputError:
            refused += 1
    assert 200 < refused < 1950


@needs_records
def test_nch433_elastic_file():
    path = RECORDS / "spectrum_nch433_elastic.txt"
    assert len(read_table(path)[0]) == 1000
    assert fs.read_spectrum(path, unit="m/s2")([0, 10]) == approx([0.36 * g, 0.238313])  # its first and last rows


@needs_records
def test_e030_factor_file():
    spectrum = fs.read_spectrum(RECORDS / "spectrum_e030_C.txt", unit="dimensionless", scale=0.5)
    factors = [2.5, 2.5 * 0.4 / 1, 2.5 * 0.4 * 2.5 / 5**2]  # E.030's C with Tp = 0.4 s and TL = 2.5 s
    assert spectrum([0.2, 1, 5]) / 0.5 == approx(factors)
