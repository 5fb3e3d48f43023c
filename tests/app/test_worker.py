import queue
import threading
import weakref

import pytest

from app.worker import Worker, run_on_window


def test_jobs_run_in_order_on_another_thread_and_finish_on_the_windows():
    posted, ran, finished = queue.SimpleQueue(), [], []
    worker = Worker(posted.put)
    for number in range(50):
        worker.run(lambda n=number: ran.append(n) or threading.current_thread(), finished.append)
    worker.close()
    assert (ran, finished, worker.busy) == (list(range(50)), [], False)
    while not posted.empty():
        posted.get()()
    assert len(finished) == 50
    assert threading.current_thread() not in [result() for result in finished]


def test_what_a_job_raises_is_raised_where_it_finishes():
    posted = queue.SimpleQueue()
    Worker(posted.put).run(lambda: 1 / 0, lambda result: result())
    with pytest.raises(ZeroDivisionError):
        posted.get(timeout=20)()


def test_a_job_with_no_result_that_fails_is_reported_and_the_next_still_runs(monkeypatch):
    reported, ran, go, worker = queue.SimpleQueue(), [], threading.Event(), Worker()
    monkeypatch.setattr(threading, "excepthook", reported.put)
    for job in (go.wait, lambda: 1 / 0, lambda: ran.append("next")):
        worker.start(job)
    go.set()
    worker.close()
    assert (reported.get(timeout=20).exc_type, ran) == (ZeroDivisionError, ["next"])


def test_what_a_job_and_its_finish_hold_is_freed_on_the_windows_thread():
    class Form:
        def job(self):
            pass

        def finish(self, _):
            pass

    posted, go_on, freed_on = queue.SimpleQueue(), threading.Event(), []
    worker, form = Worker(lambda function: posted.put(function) or go_on.wait(20)), Form()
    weakref.finalize(form, lambda: freed_on.append(threading.current_thread()))
    worker.run(form.job, form.finish)
    del form
    posted.get(timeout=20)()
    go_on.set()
    worker.close()
    assert freed_on == [threading.current_thread()]


def test_a_worker_gets_what_the_windows_thread_returns_or_raises():
    posted, results = queue.SimpleQueue(), []
    worker = Worker(posted.put)
    for job in (threading.current_thread, lambda: 1 / 0):
        worker.run(lambda job=job: run_on_window(posted.put, job), results.append)
    while len(results) < 2:
        posted.get(timeout=20)()
    assert results[0]() is threading.current_thread()
    with pytest.raises(ZeroDivisionError):
        results[1]()
