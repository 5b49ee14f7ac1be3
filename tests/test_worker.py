import os
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

from scm import worker
from scm.bundled import ROOT
from tests.browser.waiting import wait_until

PARENT = """
import sys, time
from scm.worker import Worker
command = [sys.executable, "-c", "open('ready', 'w'); import time; time.sleep(600)"]
child = Worker("builtins:exec", f"import subprocess, time; subprocess.Popen({command}); time.sleep(600)")
print(child.folder, flush=True)
time.sleep(600)
"""


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


@pytest.mark.parametrize("is_cleared", [False, True])
def test_a_worker_and_what_it_started_end_when_the_parent_is_killed(tmp_path, is_cleared):
    command, environment = [sys.executable, "-c", PARENT], {**os.environ, "TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, text=True) as parent:
        try:
            folder = Path(parent.stdout.readline().strip())
            wait_until((folder / "ready").exists)
            descendants = psutil.Process(parent.pid).children(recursive=True)
            if is_cleared:
                shutil.rmtree(tmp_path, ignore_errors=True)
        finally:
            parent.kill()
        assert len(descendants) >= 2
        wait_until(lambda: all(map(has_ended, descendants)) and not folder.exists())


def test_a_value_gets_across_though_its_file_is_busy_for_a_moment(tmp_path, monkeypatch):
    replace, busy = Path.replace, iter([True, True, False, True, False, False])

    def as_on_windows(path, target):
        if next(busy):
            raise PermissionError
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    worker.publish("result", 7, tmp_path)
    assert (worker.take("result", tmp_path), worker.take("result", tmp_path)) == (7, None)
