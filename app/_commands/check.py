"""`stackopt check`."""

from stackopt._commands.common import Json, Out, Scheduler, Set, StudyFile, Workers, finish, open_study


def check(
    study_file: StudyFile,
    out: Out = None,
    as_json: Json = False,
    overrides: Set = None,
    workers: Workers = 1,  # accepted like every command's; one design is checked fastest here
    scheduler: Scheduler = None,
) -> None:
    """Run every check of one design, sizing its bars if none are given."""
    from stackopt._summary import Summary
    from stackopt.studies import _check

    study, folder = open_study(study_file, overrides, "check", out)
    result = _check.check(study, out=folder)
    if as_json:
        finish(result.passed, result.to_dict())
    summary = Summary(study)
    summary.checks(result)
    summary.schedules(result)
    summary.bill(result)
    summary.notes(result)
    summary.verdict(result)
    summary.files(folder)
    finish(result.passed)
