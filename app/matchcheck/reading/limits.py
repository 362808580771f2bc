"""The limits on input. Past them a file is refused at once."""

LINE_LENGTH = 2**26  # characters; a METIS line lists every neighbour of a hub
DIGITS = 1000  # characters of one number
VERTICES = 100_000_000  # that occur in edges; what a header claims costs nothing
VERTEX_NUMBER = 2**63 - 1  # in the formats that number their vertices
