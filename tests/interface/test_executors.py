import os
import signal
import threading
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from oracle import BENCHMARKS, children, has_fingerprint

from sage_ct_alg import telescoper
from sage_ct_alg._kernel.dependence.pool import ProcessPool
from sage_ct_alg._kernel.progress import Progress

CASE = BENCHMARKS["hyperelliptic-g6"]


def solve(**options):
    return telescoper(CASE["f"], "x", "t", curve=CASE["m"], **options)


@pytest.fixture(scope="module")
def expected():
    L = solve()
    assert has_fingerprint(L, CASE)
    return L


def at_the_first_primes(monkeypatch, action):
    advance, done = Progress.advance, threading.Event()

    def once(self, primes):
        if not done.is_set():
            done.set()
            action()
        advance(self, primes)

    monkeypatch.setattr(Progress, "advance", once)
    return done


@pytest.mark.parametrize("workers", [2, 3])
def test_a_local_pool(workers, expected, monkeypatch):
    seen = []
    at_the_first_primes(monkeypatch, lambda: seen.extend(children()))
    assert solve(workers=workers) == expected
    assert len(seen) == workers
    assert not children()


@pytest.mark.parametrize("make", [ThreadPoolExecutor, lambda n: ProcessPoolExecutor(n, get_context("spawn"))])
def test_any_executor(make, expected):
    with make(2) as executor:
        submit, calls = executor.submit, []
        executor.submit = lambda *arguments: calls.append(1) or submit(*arguments)
        assert solve(executor=executor) == expected
        assert calls
        assert executor.submit(abs, -1).result() == 1


def test_a_dead_local_worker_is_reported(monkeypatch):
    at_the_first_primes(monkeypatch, lambda: os.kill(children()[0], signal.SIGKILL))
    with pytest.raises(BrokenExecutor, match="worker process died"):
        solve(workers=2)
    assert not children()


def test_an_error_in_a_worker_comes_back():
    with ProcessPool(1) as pool:
        pool.start()
        with pytest.raises(ZeroDivisionError):
            pool.submit(divmod, 1, 0).result()


def test_a_dask_cluster_with_a_worker_that_dies(expected, monkeypatch):
    from distributed import Client, LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=100, **options) as cluster,
        Client(cluster) as client,
    ):
        assert solve(executor=client) == expected
        victim, _ = client.run(os.getpid).values()
        killed = at_the_first_primes(monkeypatch, lambda: os.kill(victim, signal.SIGKILL))
        assert solve(executor=client.get_executor()) == expected
        assert killed.is_set()
