"""`fuzz`, `check` and `cost` as functions of plain values, for the commands and `assert_claim`."""
