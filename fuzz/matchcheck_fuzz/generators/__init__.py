"""Streams that reach real faults. A case combines a shape, a weighing and a script."""
