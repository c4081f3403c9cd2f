"""The errors that a user can mend."""

from collections.abc import Iterable


class InputError(ValueError):
    """Bad input: a study, an option or a run folder that cannot be used. Each line of the message is one cause."""

    def __init__(self, problems: str | Iterable[str]) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(self.problems)


class ClusterError(InputError):
    """A dask cluster that cannot be reached or used. It says nothing of the design."""
