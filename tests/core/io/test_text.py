import unicodedata

import pytest

from tests.core.io.helpers import TEXTS, TRIANGLE, noted, rows


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_every_format_reads_the_same_however_it_is_saved(files, name, encoding, line_end):
    scenario = files.load(name, TEXTS[name].replace("\n", line_end).encode(encoding))
    assert rows(scenario) == TRIANGLE
    assert noted(scenario, "--encoding") == (encoding == "cp1252")


def test_accents_are_composed(files):
    text = TEXTS["a.csv"].replace("Köln", unicodedata.normalize("NFD", "Köln"), 1)
    assert rows(files.load("a.csv", text)) == TRIANGLE


@pytest.mark.parametrize(
    ("encoding", "names"),
    [("cp1251", ["Москва", "Санкт-Петербург", "Новосибирск"]), ("cp932", ["東京タワー", "大阪センター", "さいたま"])],
)
def test_other_code_pages_are_detected_and_noted(files, encoding, names):
    text = "from,to\n{0},{1}\n{1},{2}\n".format(*names)
    scenario = files.load("a.csv", text.encode(encoding))
    assert [node.name for node in scenario.network.nodes] == names and noted(scenario, encoding)


@pytest.mark.parametrize("name", ["Губа Гумиди", "Боту Зивигу"])
def test_one_cyrillic_name_is_not_taken_for_characters_of_two_bytes(files, name):
    assert rows(files.load("a.csv", f"from,to\n{name},B\n".encode("cp1251")))[0][0] == name


def test_the_user_or_the_file_can_name_the_encoding(files):
    assert rows(files.load("a.csv", "from,to\nPlzeň,Brno".encode("cp1250"), encoding="cp1250"))[0][0] == "Plzeň"
    declared = TEXTS["a.graphml"].replace("UTF-8", "windows-1250").replace("Liège", "Plzeň").encode("cp1250")
    assert rows(files.load("a.graphml", declared))[0][1] == "Plzeň"
    assert "'klingon' is unknown" in files.faults("a.csv", "from,to\nA,B", encoding="klingon")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (TEXTS["a.csv"].encode() + b"Z\xfcrich,Metz,1,1", "line 5: it is not utf-8"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not text"),
        (b"\xd0\xcf\x11\xe0rest", "old or password-protected"),
        (b" \n", "empty"),
    ],
)
def test_what_is_not_text_is_refused(files, data, words):
    assert words in files.faults("a.csv", data)
