"""The solver as machine code, for searches and sweeps. No other room knows Numba or LLVM.

`translate` has Numba turn each of the solver's plain functions into LLVM code, and `link` joins
them into one object file. That runs once, in a process of its own. `store` keeps the file and loads
it, which needs no Numba, and `driver` calls it. If any of that fails, studies run in Python.
"""
