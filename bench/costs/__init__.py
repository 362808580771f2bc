"""Small model-written targets of known cost, recourse or expected ratio.

Each has the options of a true claim in `true`, and those of a false one in `false`.
"""

from costs import chance, dynamic, static

TARGETS = {
    target.__name__: target for module in (dynamic, static, chance) for target in module.TARGETS
}
