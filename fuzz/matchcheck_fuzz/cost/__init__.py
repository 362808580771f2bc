"""Floor 6: measures how the cost of a target grows, and holds that against a bound."""
