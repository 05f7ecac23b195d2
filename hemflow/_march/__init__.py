"""One march along a line, at a given flow, inlet pressure and heat load.

`march` goes from part to part and gives an `Ending`. Each part is integrated in segments, over
which no closure jumps: `segments` chooses their laws, `events` says when they end, and
`stepper_ivp` or `stepper_compiled` takes the steps. What they leave in the `Trace` is then read by
`survey`.

All but `stepper_ivp` keeps to the plain Python that `_compiled` can translate.
"""
