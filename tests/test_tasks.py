import math

import pytest

from scm.clock import Clock, OutOfTimeError, checkpoint
from scm.tasks import OutOfWorkError, Task, allowance, once


def counting(log, steps=10):
    def work():
        try:
            for number in range(steps):
                log.append(number)
                checkpoint(10)
        finally:
            log.append("end")

    return work


def test_a_paused_step_goes_on_where_it_stood():
    task = Task(once(counting(log := [])))
    assert task.advance(25)
    assert log == [0, 1, 2]
    assert task.advance(15)
    assert log == [0, 1, 2, 3]
    assert task.advance(math.inf)
    assert log == [*range(10), "end"]
    assert not task.advance(100)


def test_a_grant_outlasts_the_time_limit_that_cut_it_short():
    task = Task(once(counting(log := [])), head_start=50)
    with pytest.raises(OutOfTimeError), Clock(-1).enforced():
        task.advance(0)
    task.advance(0)
    assert log == [0, 1, 2, 3, 4]


def test_an_idle_task_saves_up_no_work():
    waiting, log = [], []
    task = Task(lambda: bool(waiting) and not waiting.pop()())
    assert not task.advance(1000)
    waiting.append(counting(log))
    task.advance(20)
    assert log == [0, 1]


def test_closing_a_task_unwinds_its_step():
    task = Task(once(counting(log := [])))
    task.advance(10)
    task.close()
    assert log == [0, "end"]


def test_an_allowance_is_counted_across_pauses():
    log = []

    def attempt():
        with pytest.raises(OutOfWorkError), allowance(45):
            counting(log)()

    task = Task(once(attempt))
    while task.advance(10):
        pass
    assert log == [0, 1, 2, 3, 4, "end"]
