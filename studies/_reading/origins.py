"""Where the rows of a document were typed, so that a message points there."""

import re
from collections.abc import Iterable, Mapping, Sized
from typing import Any

from stackopt.evaluators._core.inputs import Problem


class Rows(list[Any]):
    """Rows that came from a table file, or were put in order."""

    def __init__(self, rows: Iterable[Any] = (), file: str = "", numbers: Iterable[int] = ()) -> None:
        super().__init__(rows)
        self.file = file  # empty for rows of the study itself
        self.numbers = list(numbers)  # of each row there


class UnreadTable(str):
    """The name of a table file that cannot be used. It stays in the document, to be reported with all else."""

    problems: list[str]


def row_names(rows: Sized, word: str) -> list[str]:
    """How a message names each row: by its file and row there, or else as `word` and its number."""
    if isinstance(rows, Rows) and rows.file:
        return [f"{rows.file}: row {number}" for number in rows.numbers]
    return [f"{word} {number}" for number in range(1, len(rows) + 1)]


def _located(problem: Problem, document: Mapping[str, Any]) -> Problem:
    node: Any = document
    for part in re.finditer(r"(\w+)|\[(\d+)\]", problem.key):
        if part[1] and isinstance(node, Mapping) and part[1] in node:
            node = node[part[1]]
        elif not part[2] or not isinstance(node, list) or not 1 <= int(part[2]) <= len(node):
            break
        elif isinstance(node, Rows):
            number, before, after = (
                node.numbers[int(part[2]) - 1],
                problem.key[: part.start()],
                problem.key[part.end() :],
            )
            if node.file:
                column = f", {after.lstrip('.')}" if after else ""
                return Problem(before, f"{node.file}: row {number}{column}: {problem.message}")
            return Problem(f"{before}[{number}]{after}", problem.message)
        else:
            node = node[int(part[2]) - 1]
    if isinstance(node, Rows) and node.file:
        return Problem(problem.key, f"{node.file}: {problem.message}")
    return problem


def located(problems: Iterable[Problem], document: Mapping[str, Any]) -> list[Problem]:
    """The problems, each naming its row as the user's own file has it."""
    return [_located(problem, document) for problem in problems]
