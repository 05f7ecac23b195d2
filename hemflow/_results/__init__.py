"""The solver's records in, Datasets out: variables, profiles, notes, ranges and provenance."""
