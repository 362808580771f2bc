"""What the user says about a file. `None` leaves the matter to detection."""

from dataclasses import dataclass

from matchcheck.errors import UsageError

FORMATS = ("seq", "edges", "csv", "tsv", "snap", "konect", "metis", "dimacs", "mtx")


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    format: str | None = None
    encoding: str | None = None
    skip_lines: int = 0
    delimiter: str | None = None
    comments: str | None = None
    header: bool | None = None
    columns: str | None = None
    decimal: str | None = None
    time_format: str | None = None
    window: str | float | None = None
    unweighted: bool = False
    two_sided: bool = False

    def __post_init__(self) -> None:
        if self.format not in (None, *FORMATS):
            raise UsageError(f"--format is one of {', '.join(FORMATS)}, not {self.format!r}")
        if self.decimal not in (None, ".", ","):
            raise UsageError(f"--decimal is '.' or ',', not {self.decimal!r}")
        if self.skip_lines < 0:
            raise UsageError(f"--skip-lines cannot be negative: {self.skip_lines}")
