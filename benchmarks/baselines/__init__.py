"""Flat NumPy set trimming, one module per exchanger family: the rival that hxpipe is timed against.

Each module has a ``Baseline`` that builds its paper's catalogue once, as one flat array per
quantity, and whose ``solve`` applies the rules cheapest first, each to the survivors of the last.
Nothing here imports hxpipe, so the baselines also serve as an independent oracle in its tests.

A service is a mapping shaped like a service file, in SI numbers and with every flow and
temperature given. It is not validated, and its ``search`` table is ignored.
"""
