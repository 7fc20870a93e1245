"""Files that a release wrote or read."""

import csv
import io
import json
import re
import shutil
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.release import cases, surface
from tests.release.promises import RELEASES, breaches, released, written_files


def label(path):
    return f"{path.parents[1].name}/{path.name}"


@pytest.mark.parametrize(
    ("release", "name"),
    [(release, name) for release in RELEASES for name in released(release, "readings")],
    ids=lambda value: Path(value).name,
)
def test_a_file_reads_as_it_did(release, name):
    path = release / "files" / name if name in cases.FILES else name
    assert breaches(released(release, "readings")[name], surface.reading(path)) == []


def content(path):
    """What another program would take from a file."""
    text = path.read_text("utf-8-sig")
    if path.suffix == ".toml":
        return tomllib.loads(text)
    if path.name in cases.RESULTS:
        return surface.json_shape([json.loads(text)])
    if path.suffix in (".json", ".geojson"):
        return json.loads(text)
    if path.name == "front.csv":
        return surface.csv_shape(text)
    if path.suffix == ".csv":
        return {"columns": text.partition("\n")[0].split(","), "rows": list(csv.DictReader(io.StringIO(text)))}
    if path.suffix == ".dot":
        statements = re.findall(r'^ *(".*?") \[(.*)\];$', text, re.MULTILINE)
        return {subject: dict(re.findall(r'(\w+)="(.*?)"', values)) for subject, values in statements}
    root = ElementTree.fromstring(text)
    if path.suffix == ".svg":
        return {"tag": root.tag, "sites": {name: name in root.itertext() for name in ("Oslo", "Malmö", "Wien")}}
    named = (element for element in root.iter() if "id" in element.attrib)
    return {each.get("id"): each.attrib | {data.get("key"): data.text for data in each} for each in named}


@pytest.mark.parametrize("name", [name for name in cases.FILES if name != "new.toml"])
def test_a_file_is_written_as_it_was(name):
    assert surface.ntd(f"{cases.FILES[name]} {name}")[0] == 0
    recorded = {label(path): content(path) for path in written_files([name])}
    assert recorded and breaches(recorded, dict.fromkeys(recorded, content(Path(name)))) == []


def runs(path):
    """The number, stamp, status and cost of each row."""
    text = path.read_text("utf-8-sig")
    if path.suffix == ".csv":
        return [(row["run"], row["sweep"], row["status"], row["cost"]) for row in csv.DictReader(io.StringIO(text))]
    records = map(json.loads, text.splitlines())
    return [(each["run"], each["sweep"], each["status"], (each["design"] or {}).get("cost")) for each in records]


@pytest.mark.parametrize("recorded", written_files(cases.SWEEPS), ids=label)
def test_a_half_finished_sweep_is_finished(recorded):
    name = recorded.name
    path, line = Path(shutil.copy(recorded, name)), cases.SWEEPS[name]
    old_lines = path.read_text("utf-8").split("\n")[:-1]
    fresh = Path(f"fresh-{name}")
    assert surface.ntd(f"{line} -o {name} --resume")[0] == surface.ntd(f"{line} -o {fresh}")[0]
    assert runs(path) == runs(fresh)
    # A row holds the time that its run took, so one that is the same was not run again.
    new_lines = path.read_text("utf-8-sig").splitlines()
    assert new_lines[:2] == old_lines[:2] and len(new_lines) > len(old_lines)


@pytest.mark.parametrize("recorded", written_files(cases.SWEEPS), ids=label)
def test_a_half_finished_sweep_of_another_network_is_refused(recorded):
    name = shutil.copy(recorded, recorded.name)
    for file, old, new in [
        ("bridge.toml", "cost = 5", "cost = 5.5"),
        ("ducts.toml", "reliability = 0.9998", "reliability = 0.9997"),
        ("demands.toml", "traffic = 8", "traffic = 7"),
        ("sites.csv", "300", "301"),
    ]:
        Path(file).write_text(Path(file).read_text("utf-8").replace(old, new), "utf-8")
    assert surface.ntd(f"{cases.SWEEPS[name]} -o {name} --resume")[0] == 2
    assert Path(name).read_bytes() == recorded.read_bytes()
