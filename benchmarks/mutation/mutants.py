"""The small changes that can be made to the source."""

import ast
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[2]
FOLDERS = (
    "market",
    "numeric",
    "derivations",
    "proofs",
    "validation",
    "toolkit/reading",
    "toolkit/inputs",
    "toolkit/stored",
    "toolkit/api",
)
SWAPS = {
    ast.Add: ast.Sub,
    ast.Sub: ast.Add,
    ast.Mult: ast.Div,
    ast.Div: ast.Mult,
    ast.Lt: ast.LtE,
    ast.LtE: ast.Lt,
    ast.Gt: ast.GtE,
    ast.GtE: ast.Gt,
    ast.Eq: ast.NotEq,
    ast.NotEq: ast.Eq,
    ast.And: ast.Or,
    ast.Or: ast.And,
    ast.BitAnd: ast.BitOr,
    ast.USub: ast.UAdd,
}


@dataclass(frozen=True)
class Mutant:
    path: Path  # from the root of the project
    line: int
    position: int  # among the nodes of the file

    def __str__(self):
        node = list(ast.walk(_parsed(self.path)))[self.position]
        before = ast.unparse(node)
        _alter(node)
        return f"{self.path}:{self.line}: {before[:90]} -> {ast.unparse(node)[:90]}"


def altered(mutants):
    """The source of each file that these mutants touch, with all of their changes."""
    trees = {mutant.path: _parsed(mutant.path) for mutant in mutants}
    nodes = {path: list(ast.walk(tree)) for path, tree in trees.items()}
    for mutant in mutants:
        _alter(nodes[mutant.path][mutant.position])
    return {path: ast.unparse(tree) for path, tree in trees.items()}


def unaltered(mutants):
    """The same files written out in the same way, but with no change: a control."""
    return {mutant.path: ast.unparse(_parsed(mutant.path)) for mutant in mutants}


def every_mutant():
    for folder in FOLDERS:
        for file in sorted((ROOT / folder).rglob("*.py")):
            if file.name.endswith("kernels.py"):  # generated; their sources are mutated
                continue
            path = file.relative_to(ROOT)
            for position, node in enumerate(list(ast.walk(_parsed(path)))):
                if _alter(node):
                    yield Mutant(path, node.lineno, position)


def _parsed(path):
    return ast.parse((ROOT / path).read_text(encoding="utf-8"))


def _alter(node):
    """Change a node in place, and say whether that was possible."""
    if isinstance(node, ast.Compare) and type(node.ops[0]) in SWAPS:
        node.ops[0] = SWAPS[type(node.ops[0])]()
    elif type(getattr(node, "op", None)) in SWAPS:
        node.op = SWAPS[type(node.op)]()
    elif isinstance(node, ast.Constant) and type(node.value) is int:
        node.value += 1
    else:
        return False
    return True
