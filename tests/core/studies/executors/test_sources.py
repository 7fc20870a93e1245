from core.studies.executors.sources import source_hash

CODE = {"core/a.py": b"x = 1\n", "ntdtui/cli/b.py": b"y = 2\n"}


def hash_of(root, files):
    for name, content in files.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(content)
    return source_hash(root)


def test_only_the_code_and_its_names_count(tmp_path):
    ours = hash_of(tmp_path / "ours", CODE)
    litter = dict.fromkeys(("core/.#a.py", "core/__pycache__/a.pyc", "other/c.py"), b"?")
    assert hash_of(tmp_path / "same", CODE | litter | {"core/a.py": b"x = 1\r\n"}) == ours
    for number, change in enumerate([{"core/a.py": b"x = 2\n"}, {"ntdtui/cli/b.py": b""}, {"core/new.py": b""}]):
        assert hash_of(tmp_path / str(number), CODE | change) != ours
