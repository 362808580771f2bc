"""`matchcheck fuzz`: search for a stream on which a target fails."""

import argparse
import re
from pathlib import Path

from matchcheck.commands import plain_values
from matchcheck.commands.report_options import add_report_options, prepare_reports, publish
from matchcheck.commands.target_options import (
    add_target_options,
    gate_options,
    natural,
    seconds,
    seed,
)
from matchcheck.gating.fuzzing import DEFAULT_SECONDS, FuzzOptions, fuzz
from matchcheck_fuzz.campaign.plan import Shard

MOST_JOBS = 1024


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_target_options(parser)
    add = parser.add_argument_group("campaign").add_argument
    add(
        "--time",
        type=seconds,
        metavar="SECONDS",
        help=f"search for so long (default: {DEFAULT_SECONDS:g}, or no limit with --cases)",
    )
    add("--cases", type=natural, metavar="N", help="run the cases 0..N-1: a repeatable run")
    add("--seed", type=seed, help="default: 0 with --cases, otherwise random")
    add("--jobs", type=_jobs, metavar="N", help="worker processes (default: all cores)")
    add("--shard", type=_shard, default=Shard(), metavar="I/N", help="run share I of N, from 1/N")
    add(
        "--out",
        type=Path,
        default=FuzzOptions.out,
        metavar="DIR",
        help="the corpus, which is replayed first (default: %(default)s)",
    )
    add("--resume", action="store_true", help="go on where the last run in DIR stopped")
    add("--keep-going", action="store_true", help="collect distinct failures to the end")
    add(
        "--shrink-time",
        type=seconds,
        default=FuzzOptions.shrink_time,
        metavar="SECONDS",
        help="for each failure, beyond --time (default: %(default)g)",
    )
    add("--scheduler", metavar="ADDRESS", help="run on the workers of this Dask scheduler")
    add_report_options(parser)


def execute(arguments: argparse.Namespace) -> int:
    prepare_reports(arguments)
    return publish(fuzz(gate_options(arguments), plain_values(FuzzOptions, arguments)), arguments)


def _jobs(text: str) -> int:
    if not 1 <= natural(text) <= MOST_JOBS:
        raise argparse.ArgumentTypeError(f"{text} is not from 1 to {MOST_JOBS}")
    return int(text)


def _shard(text: str) -> Shard:
    match = re.fullmatch(r"([0-9]{1,6})/([0-9]{1,6})", text)
    if match is None or not 1 <= int(match[1]) <= int(match[2]):
        raise argparse.ArgumentTypeError(f"{text!r} is not I/N with I from 1 to N, such as 2/4")
    return Shard(int(match[1]), int(match[2]))
