"""Counts the lines and the named numbers of the control core.

    python tools/count_core.py [FOLDER]

A named number is a module's constant, or a field of a parameter object, that is a plain number.
"""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path

CORE = Path(__file__).resolve().parent.parent / "cmat_sumo" / "control"


def named_numbers(path: Path) -> Iterator[str]:
    module = ast.parse(path.read_text(encoding="utf-8"))
    for statement in module.body:
        if isinstance(statement, ast.Assign):
            target, value = statement.targets[0], statement.value
            is_list = isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple)
            pairs = zip(target.elts, value.elts, strict=True) if is_list else [(target, value)]
            yield from (ast.unparse(name) for name, number in pairs if is_number(number))
        elif isinstance(statement, ast.ClassDef) and path.stem == "parameters":
            fields = (one for one in statement.body if isinstance(one, ast.AnnAssign))
            yield from (ast.unparse(one.target) for one in fields if is_number(one.value))


def is_number(node: ast.expr | None) -> bool:
    """A tuple of numbers, such as the terms of a polynomial, counts as one."""
    if isinstance(node, ast.UnaryOp):
        return is_number(node.operand)
    if isinstance(node, ast.Tuple):
        return all(map(is_number, node.elts))
    return isinstance(node, ast.Constant) and type(node.value) in (int, float)


if __name__ == "__main__":
    files = sorted(Path(sys.argv[1] if sys.argv[1:] else CORE).rglob("*.py"))
    lines = sum(len(path.read_text(encoding="utf-8").splitlines()) for path in files)
    numbers = [list(named_numbers(path)) for path in files]
    print(f"{lines} lines, {sum(map(len, numbers))} numbers in {sum(map(bool, numbers))} files")
