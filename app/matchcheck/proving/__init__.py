"""`prove`, beyond the spec.

oracle     the oracle's checkers against the spec's theorems; neither package may import the other
report     the whole chain, checked
retired    the names of earlier releases
"""
