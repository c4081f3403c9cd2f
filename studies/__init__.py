"""Read a study file and run it, locally or on dask. Everything here is private; use the `stackopt` functions."""
