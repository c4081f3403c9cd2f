"""Where evaluations run: in this process, or on dask."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

from stackopt.results._errors import InputError

if TYPE_CHECKING:
    from distributed import Client

Mapper: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]


def _on(client: "Client") -> Mapper:
    def mapper(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        futures = [client.submit(function, item, pure=False) for item in items]
        return (future.result() for future in futures)

    return mapper


@contextmanager
def evaluation_map(workers: int = 1, scheduler: str | None = None, client: "Client | None" = None) -> Iterator[Mapper]:
    """A function like `map`, which gives results in order."""
    if workers < 1:
        raise InputError(f"--workers: must be 1 or more; got {workers}")
    if client is not None:
        yield _on(client)
        return
    if workers == 1 and scheduler is None:
        yield map
        return
    import dask
    from distributed import Client, LocalCluster

    if scheduler is not None:
        with Client(scheduler, timeout=10) as remote:
            yield _on(remote)
        return
    with (
        # dask's default makes the allocator hand memory back at once, which slows batched numpy fourfold.
        dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        Client(cluster) as local,
    ):
        yield _on(local)
