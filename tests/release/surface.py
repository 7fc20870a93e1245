"""What programs rely on, described as plain data: the library's names, the commands, and the shapes of output.

`record.py` runs this under a release, so it uses nothing that a release lacks.
"""

import csv
import dataclasses
import enum
import functools
import inspect
import io
import json
import typing
from contextlib import redirect_stderr, redirect_stdout

import typer

import core
from ntdtui.cli import main
from ntdtui.cli.app import build


def library():
    return {name: _described(getattr(core, name)) for name in core.__all__}


def _described(thing):
    if inspect.isfunction(thing):
        return {"parameters": _parameters(thing)}
    if not inspect.isclass(thing):
        return {"union": {kind.__name__: True for kind in typing.get_args(thing)}}
    described = {"bases": {base.__name__: True for base in thing.__mro__[1:-1]}, "members": dict(_members(thing))}
    if issubclass(thing, enum.Enum):
        return described | {"values": {member.name: member.value for member in thing}}
    if dataclasses.is_dataclass(thing):
        described["fields"] = [field.name for field in dataclasses.fields(thing)]
        described["frozen"] = thing.__dataclass_params__.frozen
    if inspect.isfunction(thing.__init__):
        described["parameters"] = _parameters(thing.__init__)[1:]
    return described


def _members(kind):
    for owner in reversed(kind.__mro__):
        for name, member in vars(owner).items():
            if name.startswith("_") or not owner.__module__.startswith("core."):
                continue
            if isinstance(member, property | functools.cached_property):
                yield name, "property"
            elif inspect.isroutine(member):
                yield name, {"parameters": _parameters(getattr(kind, name))}
            elif not dataclasses.is_dataclass(kind) and not issubclass(kind, enum.Enum):
                yield name, repr(member)


def _parameters(function):
    """Each as in a signature, without its annotation. One that must be named is marked so."""
    return [
        ("keyword " if each.kind is each.KEYWORD_ONLY else "") + str(each.replace(annotation=each.empty))
        for each in inspect.signature(function).parameters.values()
    ]


def commands():
    group = typer.main.get_command(build())
    return {name: dict(_flags(command)) for name, command in {"ntd": group, **group.commands}.items()}


def _flags(command):
    arguments = []
    for each in command.params:
        if each.param_type_name == "argument":
            arguments.append(("required" if each.required else "optional") + (" list" if each.nargs < 0 else ""))
        else:
            kind = "switch" if each.is_flag else "values" if each.multiple else "value"
            yield from ((flag, kind) for flag in each.opts)
    yield "arguments", ", ".join(arguments)


def ntd(line):
    """The exit code and the standard output of a command line."""
    out = io.TextIOWrapper(io.BytesIO(), "utf-8")
    with redirect_stdout(out), redirect_stderr(io.StringIO()):
        code = main(line.split())
    out.seek(0)
    return int(code), out.read()


def output(line):
    """A command's exit code, with the types under each key of its JSON or each column of its CSV."""
    code, text = ntd(line)
    if "--json" in line:
        return {"exit": code, "json": json_shape([json.loads(record) for record in text.splitlines()])}
    if "--csv" in line:
        return {"exit": code, **csv_shape(text)}
    return {"exit": code}


def json_shape(values):
    """The types among some values; of objects, those under each key."""
    if values and all(isinstance(value, dict) for value in values):
        keys = dict.fromkeys(key for value in values for key in value)
        return {key: json_shape([value[key] for value in values if key in value]) for key in keys}
    if values and all(isinstance(value, list) for value in values):
        items = [item for value in values for item in value]
        return {"[]": json_shape(items)} if items else {}
    if given := [value for value in values if isinstance(value, dict | list)]:
        return json_shape(given)
    return _types(values)


def csv_shape(text):
    header, *rows = csv.reader(io.StringIO(text.removeprefix("\ufeff")))
    columns = zip(header, zip(*rows, strict=True), strict=True)
    return {"columns": header, "cells": {name: _types(map(_cell_value, cells)) for name, cells in columns}}


def _cell_value(cell):
    try:
        return json.loads(cell or "null")
    except ValueError:
        return cell


def _types(values):
    names = {type(None): "null", bool: "boolean", int: "number", float: "number", str: "text"}
    return " or ".join(sorted({names[type(value)] for value in values}))


def schema():
    """The scenario file's schema, without the help texts, which may be reworded."""

    def bare(node):
        if isinstance(node, list):
            return [bare(item) for item in node]
        if not isinstance(node, dict):
            return node
        kept = {key: bare(value) for key, value in node.items() if key != "description" or isinstance(value, dict)}
        return kept | ({"enum": dict.fromkeys(map(str, node["enum"]), True)} if "enum" in node else {})

    return bare(json.loads(ntd("schema")[1]))


def reading(path):
    """The network, problem and settings that a file loads as."""
    scenario = core.load(path, to_solve=False)
    parts = {name: dataclasses.asdict(getattr(scenario, name)) for name in ("network", "problem", "settings")}
    return json.loads(json.dumps({"name": scenario.name, **parts}))
