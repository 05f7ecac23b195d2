"""The flow at one place: its mixture, balances, friction and wall.

These are pure functions of the records in `records`. Both drivers run them, so they keep to the
plain Python that `_compiled` can translate.
"""
