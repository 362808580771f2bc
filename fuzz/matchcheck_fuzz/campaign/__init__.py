"""Campaigns: the cases of a search, spread over workers, with a corpus that outlasts the run."""
