"""Run folders, tables, charts and reports. Everything here is private; use `stackopt.load_run`."""
