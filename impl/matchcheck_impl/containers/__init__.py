"""Data structures whose every operation takes constant or logarithmic time, growth included.

Ids start at 1 and new memory is zeroed, so 0 means "none" throughout. Only `reserve` asks for
memory where a class has one, so a change that has begun cannot fail.
"""
