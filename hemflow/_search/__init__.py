"""Many marches: for a pressure, for the flows between two pressures, and for a heat load.

`study.run_study` is the one way in. A search gives an `Answer`, from which `conclusion` fills in
the results. All of it keeps to the plain Python that `_compiled` can translate.
"""
