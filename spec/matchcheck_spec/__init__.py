"""Gupta and Peng, "Fully Dynamic (1+ε)-Approximate Matchings" (FOCS 2013), executable.

Clarity comes before speed, and all arithmetic is exact. In the order of the paper:

    graphs        matchings, covers and updates                   Section 2
    core          the core subgraph                               Definition 3.2
    covers        two ways to keep a small vertex cover           Section 3.2, Appendix A.1
    lazy          the lazy algorithm, under both schedules        Theorems 3.4 and 3.5
    rounds        its worst-case version                          Appendix A.3
    switching     the gradual change from one matching to another
    levels        levels of weights, and their combination        Section 4
    schemes       the (3+ε) and (1+ε) weighted algorithms         Theorems 4.6 and 4.10

    bounds        every bound, stated once
    constants     the inner constants that a final ε calls for
    enclosures    logarithms and roots between two rationals
    lemmas        the lemmas, as invariants of plain data
    proofs        the lemmas and theorems, proved by z3 about the modules above
"""
