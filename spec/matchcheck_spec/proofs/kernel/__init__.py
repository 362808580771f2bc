"""What a reader must trust, besides the solver. It knows nothing of graphs.

terms        values that stand for any number, and that Python code can compute with
branching    every path that such code can take
logic        quantifiers, sums and opaque functions
statements   lemmas, contracts and assumptions, which alone give facts
chain        what rests on what
lowering     from a formula to what a solver understands
questions    SMT-LIB, and z3's answer to it
workers      the processes in which z3 runs, each a `z3_worker`
evaluation   a formula on real data
checking     the verdict on a statement
notation     a formula for a reader
"""
