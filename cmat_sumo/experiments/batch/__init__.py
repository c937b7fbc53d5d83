"""Sweeps: many runs, on this machine or on a Dask cluster, that can be resumed."""
