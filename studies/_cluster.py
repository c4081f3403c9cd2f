"""Where evaluations run: in this process, or on dask. Workers only compute; they read and write no files."""

import logging
import os
import pickle
import re
import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager
from importlib.metadata import version
from typing import TYPE_CHECKING, Any, TypeAlias

from stackopt.results._errors import ClusterError, InputError
from stackopt.studies._interrupts import remembering_ctrl_c

if TYPE_CHECKING:
    from distributed import Client, Future

Mapper: TypeAlias = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]

_IN_FLIGHT = 4  # tasks for each thread of the cluster
_RECOUNT = 32  # tasks between counts of its threads, since workers come and go
_TO_CONNECT = 5  # s
_FOR_A_WORKER = 15  # s
_NO_MESSAGE_LOG = {"distributed.admin.low-level-log-length": 0}  # it would keep the last 1,000 tasks, whole
_RESUME = "What was finished is kept; run the same command again to resume."


def _remote_call() -> Callable[[bytes], tuple[str, Any]]:
    """A function that travels by value, so that a worker with another stackopt, or with none, can still say so."""
    wanted = version("stackopt")

    def evaluate(work: bytes) -> tuple[str, Any]:
        import pickle
        from importlib import metadata

        try:
            found = f"stackopt {metadata.version('stackopt')}"
        except metadata.PackageNotFoundError:
            found = "no stackopt"
        if found != f"stackopt {wanted}":
            return f"has {found}, and this machine has {wanted}. Install the same version on every worker.", None
        if not work:
            return "", None
        function, item = pickle.loads(work)
        return "", function(item)

    return evaluate


def _require_same_version(client: "Client") -> None:
    answers = client.run(_remote_call(), b"")
    if faults := [f"The dask worker {address} {fault}" for address, (fault, _) in answers.items() if fault]:
        raise ClusterError(faults)


def _result(future: "Future[Any]") -> Any:
    fault, result = future.result()
    if fault:  # it joined after the start
        raise ClusterError(f"A dask worker {fault} {_RESUME}")
    return result


@contextmanager
def _explaining_losses() -> Iterator[None]:
    from distributed import KilledWorker
    from distributed.client import ClosedClientError

    try:
        yield
    except KilledWorker:
        raise ClusterError(f"One task killed every worker that took it, likely for lack of memory. {_RESUME}") from None
    except (CancelledError, ClosedClientError, OSError):
        raise ClusterError(f"The dask scheduler was lost, or it cancelled the work. {_RESUME}") from None


def _on(client: "Client") -> Mapper:
    evaluate = _remote_call()

    def mapper(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
        flying: deque[Future[Any]] = deque()  # dask drops a task once nothing refers to its future
        try:
            with _explaining_losses():
                for number, item in enumerate(items):
                    if number % _RECOUNT == 0:
                        most = _IN_FLIGHT * max(sum(client.nthreads().values()), 1)
                    flying.append(client.submit(evaluate, pickle.dumps((function, item)), pure=False, priority=-number))
                    while len(flying) >= most:
                        yield _result(flying.popleft())
                while flying:
                    yield _result(flying.popleft())
        finally:
            flying.clear()

    return mapper


def _address_fault(address: str) -> str:
    """What dask would be slow and obscure about. Given no address at all, it would even start a cluster."""
    from distributed.security import Security

    match = re.fullmatch(r"(?:(tcp|tls|ws|wss)://)?(?:[\w.-]+|\[[\w:.%]+\]):(\d{1,5})", address)
    if not match or not 0 < int(match[2]) < 2**16:
        return "is not an address. Write it as tcp://HOST:8786 or tls://HOST:8786."
    try:
        security = Security()
        keys = security.get_connection_args("client")["ssl_context"]
    except OSError as error:
        return f"dask's TLS files cannot be read: {error}"
    if match[1] == "tls" and keys is None:
        return "needs dask's TLS settings on this machine: distributed.comm.tls.ca-file, client.cert and client.key."
    if security.require_encryption and match[1] not in ("tls", "wss"):
        return "dask is set to require encryption, so the address must start with tls://."
    return ""


@contextmanager
def _remote_client(address: str) -> Iterator["Client"]:
    import dask
    from distributed import Client

    if fault := _address_fault(address):
        raise ClusterError(f"--scheduler {address}: {fault}")
    with ExitStack() as stack:
        log = logging.getLogger("distributed.client")  # it would add a traceback to the errors that are worded here
        stack.callback(log.setLevel, log.level)
        log.setLevel(logging.CRITICAL)
        try:
            with dask.config.set(_NO_MESSAGE_LOG):
                client = stack.enter_context(Client(address, timeout=_TO_CONNECT, set_as_default=False))
        except OSError as error:
            raise ClusterError(
                f"--scheduler {address}: cannot be reached ({error}). Check that `dask scheduler` runs there."
            ) from None
        try:
            client.wait_for_workers(1, timeout=_FOR_A_WORKER)
        except TimeoutError:
            raise ClusterError(
                f"--scheduler {address}: has no workers. Start one with: dask worker {address} --nthreads 1"
            ) from None
        yield client


@contextmanager
def _local_client(workers: int) -> Iterator["Client"]:
    import dask
    from distributed import Client, LocalCluster

    # Ctrl-C reaches every process of the terminal. This one stops the workers in order.
    deaf = f"import signal\nsignal.signal({signal.SIGINT:d}, signal.SIG_IGN)"
    with (
        # dask's default makes the allocator hand memory back at once, which slows batched numpy fourfold.
        dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None} | _NO_MESSAGE_LOG),
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
            preload=[deaf],
        ) as cluster,
        Client(cluster, set_as_default=False) as client,
    ):
        yield client


@contextmanager
def evaluation_map(
    workers: int = 1, scheduler: str | None = None, client: "Client | None" = None, *, tasks: int | None = None
) -> Iterator[Mapper]:
    """A function like `map`, which gives results in order and takes items only as it needs them.

    Args:
        tasks: The most that can run at once, where that is known. No more local workers than that are started.
    """
    most = max(8, 2 * (os.cpu_count() or 1))
    if not 1 <= workers <= most:
        raise InputError(f"--workers: must be from 1 to {most} on this machine; got {workers}")
    if (workers > 1) + (scheduler is not None) + (client is not None) > 1:
        raise InputError("--workers: starts a cluster of its own, so give only one of workers, scheduler and client")
    workers = min(workers, tasks or workers)
    with ExitStack() as stack:
        stop_if_pressed = stack.enter_context(remembering_ctrl_c())
        if scheduler is not None:
            client = stack.enter_context(_remote_client(scheduler))
        if client is not None:
            _require_same_version(client)
        elif workers > 1:
            client = stack.enter_context(_local_client(workers))
        mapper: Mapper = map if client is None else _on(client)

        def stoppable(function: Callable[[Any], Any], items: Iterable[Any]) -> Iterator[Any]:
            stop_if_pressed()
            for result in mapper(function, items):
                yield result
                stop_if_pressed()

        yield stoppable
