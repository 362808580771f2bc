"""Names that `--json` and `--smt2` had in a release, by the statement that now covers each."""

_BY_SUCCESSOR = {
    "three_halves": ["three_halves_matchings"],
    "counter_advance": ["counter_rebuild", "window_in_weight", "whole_updates"],
    "certified_advance": ["certified_rebuild"],
    "round_advance": ["round_whole", "round_result_start", "round_end"],
    "round_ageing": ["round_result_update"],
    "unguarded_round_advance": ["certified_round_condition", "certified_round_wait"],
    "unguarded_round_ageing": ["certified_round_after_end", "certified_round_after_wait"],
    "gap_charge": ["gap_charge_2", "gap_charge_3", "gap_charge_42"],
    "good_copy": ["good_copy_base", "good_copy_step", "good_copy_mean"],
    "weighted_core_preservation": [f"core_preservation_{size}" for size in (1, 2, 3)],
}
SUCCESSORS = {old: new for new, names in _BY_SUCCESSOR.items() for old in names}
