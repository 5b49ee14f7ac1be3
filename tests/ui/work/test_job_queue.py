import time

import pytest

from scm.formats.reading import Reading
from scm.solvers import Options
from scm.ui.views.importing.upload import READER
from scm.ui.work import job_queue
from scm.ui.work.job_queue import Jobs, Results
from scm.ui.work.upload_reader import template
from scm.worker import _running
from tests.browser.waiting import wait_until
from tests.chains import diamond, random_chain
from tests.oracle import Enumeration, least_risk


def test_ten_tabs_get_their_own_answers_from_a_capped_number_of_processes():
    manager, chains, busiest = Jobs(), [random_chain(seed) for seed in range(10)], 0
    asked = [
        manager.want(f"tab {n}", n, "scm.ui.work.worker_side:solve", chain, 12, Options())
        for n, chain in enumerate(chains)
    ]

    def all_done():
        nonlocal busiest
        busiest = max(busiest, len(_running))
        return all(job.done for job in asked)

    wait_until(all_done)
    assert [job.value.risk for job in asked] == pytest.approx([least_risk(Enumeration(c).plans(), 12) for c in chains])
    assert 0 < busiest <= job_queue.MAX_PROCESSES
    assert manager.want("later", 3, "never:called").value is asked[3].value


def test_a_shared_job_stops_only_when_nobody_wants_it():
    manager = Jobs()
    wait_until(lambda: not _running)
    for owner in "AB":
        job = manager.want(owner, "slow", "time:sleep", 600)
    wait_until(lambda: job.started)
    (worker,) = _running
    manager.keep_only("A", set())
    time.sleep(0.3)
    assert not worker.finished()
    manager.keep_only("B", set())
    wait_until(lambda: not worker.folder.exists())
    assert worker.finished()


def test_the_work_of_a_closed_tab_gives_way_to_an_open_one(monkeypatch):
    monkeypatch.setattr(job_queue, "UNWATCHED_SECONDS", 0.5)
    monkeypatch.setattr(job_queue, "ABANDONED_SECONDS", 600)
    manager = Jobs()
    slow = [manager.want("closed", n, "time:sleep", 600) for n in range(job_queue.MAX_PROCESSES)]
    wait_until(lambda: all(job.started for job in slow))
    assert wait_until(lambda: manager.want("open", "root", "math:sqrt", 9).value) == 3
    manager.keep_only("closed", set())
    wait_until(lambda: not _running)


def test_an_upload_is_read_in_a_process_that_stood_by_while_solves_fill_the_others(monkeypatch):
    monkeypatch.setattr(job_queue, "UNWATCHED_SECONDS", 600)
    monkeypatch.setattr(job_queue, "ABANDONED_SECONDS", 600)
    manager = Jobs()
    wait_until(lambda: not _running)
    manager.expect("B", READER)
    (spare,) = wait_until(lambda: set(_running))
    slow = [manager.want("A", n, "time:sleep", 600) for n in range(job_queue.MAX_PROCESSES)]
    wait_until(lambda: all(job.started for job in slow))
    job = manager.want("B", "file", READER, template("csv"), "list.csv", Reading(), {}, prompt=True)
    assert wait_until(lambda: job.value).sentence.startswith("6 participants")
    assert spare.finished()
    assert manager.results.get("file") is None
    for owner in "AB":
        manager.keep_only(owner, set())
    wait_until(lambda: not _running)


def test_a_failure_reaches_the_page_as_a_message():
    manager = Jobs()
    refused = manager.want("A", 1, "scm.ui.work.worker_side:solve", diamond(), -1, Options())
    crashed = manager.want("A", 2, "math:sqrt", -1)
    wait_until(lambda: refused.done and crashed.done)
    manager.keep_only("A", set())
    assert "The budget is -1" in refused.error
    assert "ended without an answer" in crashed.error


def test_the_cache_forgets_the_least_recently_used(monkeypatch):
    monkeypatch.setattr(job_queue, "MAX_RESULTS", 2)
    monkeypatch.setattr(job_queue, "MAX_RESULT_BYTES", 10)
    results = Results()
    for key in "abac":
        results.put(key, results.get(key) or b"12")
    assert [results.get(key) for key in "abc"] == [b"12", None, b"12"]
    results.put("d", b"123456789")
    assert results.get("c") is None
