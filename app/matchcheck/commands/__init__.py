"""One module a command, each with `add_arguments(parser)` and `execute(arguments) -> int`.

A module is imported only when its command is chosen, which keeps start-up quick.
"""

import argparse
import dataclasses
from typing import Any, TypeVar

EXIT_STATUS = {"pass": 0, "fail": 1, "inconclusive": 3}

Options = TypeVar("Options")


def plain_values(kind: type[Options], arguments: argparse.Namespace, **others: Any) -> Options:
    """The dataclass `kind`, filled from the options that have the names of its fields."""
    return kind(**given_values(kind, arguments) | others)


def given_values(kind: type[Any], arguments: argparse.Namespace) -> dict[str, Any]:
    names = {field.name for field in dataclasses.fields(kind)}
    return {name: value for name, value in vars(arguments).items() if name in names}
