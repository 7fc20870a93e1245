"""Small faults in the functions of a source file. Kernels, messages and the counting of work are left alone."""

import ast
import copy
import gc
import re
from collections import Counter
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import NamedTuple

OPERATORS = {
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.BitAnd: ast.BitOr,
    ast.BitOr: ast.BitAnd,
}
CALLS = {"min": "max", "minimum": "maximum", "any": "all", "floor": "ceil"}
CALLS |= {new: old for old, new in CALLS.items()}
COMPILED = {"kernel", "inner", "inline"}
COUNTS_WORK = re.compile(r"[\w.]*spend\(|[\w.]*work \+?= |yield .*\d")
MESSAGE = re.compile(r"what \+?= ")


class Mutant(NamedTuple):
    """`name` has no line number, so that it outlasts edits to other lines."""

    name: str
    file: Path
    function: str
    statement: ast.stmt
    old: ast.AST
    new: ast.AST

    @property
    def line(self):
        return self.old.lineno

    def apply(self):
        """Change the loaded function for good. The file stays as it is, so no kernel is compiled again."""
        old, new = self.old, ast.copy_location(self.new, self.old)

        class Replace(ast.NodeTransformer):
            def visit(self, node):
                return new if node is old else self.generic_visit(node)

        module = compile(ast.fix_missing_locations(Replace().visit(tree_of(self.file))), str(self.file), "exec")
        function = loaded_functions()[str(self.file), self.function]
        code = next(code for code in codes_in(module) if code.co_qualname == self.function)
        if code.co_freevars != function.__code__.co_freevars:  # A call of super() was dropped.
            code = code.replace(co_freevars=function.__code__.co_freevars)
        function.__code__ = code


@cache
def tree_of(file):
    return ast.parse(file.read_text())


@cache
def loaded_functions():
    functions = (each for each in gc.get_objects() if type(each) is FunctionType)
    return {(each.__code__.co_filename, each.__code__.co_qualname): each for each in functions}


def codes_in(code):
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield constant
            yield from codes_in(constant)


def mutants_of(file, label):
    seen = Counter()
    for function, definition in functions_in(tree_of(file)):
        for statement, parent, old in nodes_in(definition.body, definition, definition):
            for new in faults_of(old, parent):
                name = f"{label} {function}: {described(parent, old, new)}"
                seen[name] += 1
                yield Mutant(name if seen[name] == 1 else f"{name} ({seen[name]})", file, function, statement, old, new)


def functions_in(scope, prefix=""):
    for node in scope.body:
        if isinstance(node, ast.ClassDef):
            yield from functions_in(node, f"{prefix}{node.name}.")
        elif isinstance(node, ast.FunctionDef) and COMPILED.isdisjoint(map(ast.unparse, node.decorator_list)):
            yield prefix + node.name, node


def nodes_in(nodes, parent, statement):
    """Each node that may be changed, after its statement and its parent."""
    for node in nodes:
        own = node if isinstance(node, ast.stmt) else statement
        if isinstance(node, ast.JoinedStr | ast.Assert | ast.arguments) or node is getattr(parent, "annotation", None):
            continue
        if node is own and (COUNTS_WORK.match(text := ast.unparse(node)) or MESSAGE.match(text)):
            continue
        yield own, parent, node
        yield from nodes_in(ast.iter_child_nodes(node), node, own)


def faults_of(node, parent):
    """The nodes that may stand in its place."""
    if isinstance(parent, ast.If | ast.IfExp) and node is parent.test:
        yield ast.Constant(False)
        if not isinstance(node, ast.BoolOp):  # There, dropping each operand is the harder test.
            yield ast.Constant(True)
        if isinstance(node, ast.UnaryOp) or " == " in ast.unparse(node) and isinstance(node, ast.Compare):
            return
    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                if type(op) in OPERATORS:
                    yield changed(node, ops=[*ops[:i], OPERATORS[type(op)](), *ops[i + 1 :]])
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                others = values[:i] + values[i + 1 :]
                yield changed(node, values=others) if len(others) > 1 else others[0]
        case ast.BinOp(op=op) if type(op) in OPERATORS:
            yield changed(node, op=OPERATORS[type(op)]())
        case ast.UnaryOp(operand=operand) if not isinstance(operand, ast.Constant):
            yield operand
        case ast.Call(func=ast.Name(id=name)) if name in CALLS:
            yield changed(node, func=changed(node.func, id=CALLS[name]))
        case ast.Call(func=ast.Attribute(attr=name)) if name in CALLS:
            yield changed(node, func=changed(node.func, attr=CALLS[name]))
        case ast.Constant(value=bool(value)) if not isinstance(parent, ast.keyword | ast.While):
            yield ast.Constant(not value)
        case ast.Constant(value=0 | 1 | 2) if isinstance(parent, ast.BinOp | ast.Compare | ast.Return | ast.IfExp):
            yield ast.Constant(node.value + 1)
        case ast.Expr(value=ast.Call() | ast.YieldFrom()) | ast.AugAssign() | ast.Assign(targets=[ast.Subscript()]):
            yield ast.Pass()
        case ast.Assign(targets=[ast.Attribute()]) if getattr(parent, "name", None) != "__init__":
            yield ast.Pass()


def changed(node, **fields):
    node = copy.copy(node)
    vars(node).update(fields)
    return node


def described(parent, old, new):
    before, after = ast.unparse(old), ast.unparse(new)
    if isinstance(old, ast.Constant):
        return f"{before} => {after} in {ast.unparse(parent)}"
    return f"{before} => {after}"
