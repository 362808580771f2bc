from collections.abc import Sequence

def solve_assignment(
    edges: list[tuple[int, int, int]], is_row: Sequence[int]
) -> tuple[list[tuple[int, int]], list[int]]: ...
