"""Every statement, by subject."""

from types import ModuleType

from matchcheck_spec.proofs import (
    allowances,
    certificates,
    charging,
    combining,
    copies,
    core,
    cover,
    floor,
    gaps,
    guarantees,
    lazy,
    matchings,
    offsets,
    pacing,
    powers,
    rounds,
    solving,
    stability,
    standins,
    streams,
    sums,
    switch,
)
from matchcheck_spec.proofs.kernel import statements
from matchcheck_spec.proofs.kernel.statements import Statement

SUBJECTS = (
    *(statements, sums, matchings, standins, stability, core, cover, solving, switch, streams),
    *(lazy, rounds, allowances, combining, charging, powers, copies, offsets, floor, gaps),
    *(pacing, guarantees, certificates),
)


def statements_of(*subjects: ModuleType) -> list[Statement]:
    found: list[Statement] = []
    for value in (value for subject in subjects for value in vars(subject).values()):
        if isinstance(value, Statement):
            found.append(value)
        elif isinstance(value, streams.Schedule):
            found += value.statements
    return list(dict.fromkeys(found))


STATEMENTS = statements_of(*SUBJECTS)
