"""The lazy algorithm (Theorems 3.4 and 3.5), under both schedules, amortized or worst-case."""
