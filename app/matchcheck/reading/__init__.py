"""Reading graphs and update streams from files as people have them.

`text` decodes, `formats` picks a reader, the reader feeds a `Collector`, and out comes a `Source`.
"""
