"""Running a function in a process of its own, which can be stopped at any moment and leaves nothing behind.

`multiprocessing` is no use here: starting one of its processes runs the dashboard's script again.
"""

import atexit
import contextlib
import importlib
import os
import pickle
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path
from typing import Any

import psutil

from scm.errors import RippleError, SolverError
from scm.renaming import rename

PARENT_CHECK_SECONDS = 0.2

_running: set["Worker"] = set()


class Worker:
    """Calls `function`, given as "module:name", in a new process whose working folder is a new temporary one."""

    def __init__(self, function: str, *arguments: object) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="ripple-"))
        _running.add(self)
        self._process: subprocess.Popen[bytes] | None = None
        (self.folder / "call").write_bytes(pickle.dumps((function, arguments)))
        paths = [str(Path(__file__).resolve().parents[1]), *filter(None, [os.environ.get("PYTHONPATH")])]
        environment = {
            **os.environ,
            **dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(self.folder)),
            **dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1"),
            "PYTHONPATH": os.pathsep.join(paths),
            "PYTHONIOENCODING": "utf-8",
        }
        with (self.folder / "log").open("wb") as log:
            self._process = subprocess.Popen(
                # The parent is named, since in a virtual environment on Windows a launcher stands in between.
                [sys.executable, "-c", f"from scm.worker import serve; serve({os.getpid()})"],
                cwd=self.folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
            )

    def finished(self, wait: float = 0) -> bool:
        assert self._process
        with contextlib.suppress(subprocess.TimeoutExpired):
            self._process.wait(wait)
        return self._process.poll() is not None

    def send(self, name: str, value: object) -> None:
        publish(name, value, self.folder)

    def take(self, name: str) -> Any:
        """What was last published under this name, once; or None."""
        return take(name, self.folder)

    def result(self) -> Any:
        """What the function returned. Raises what it raised."""
        outcome = self.take("result")
        if outcome is None:
            last = (self.folder / "log").read_text("utf-8", errors="replace").strip().rpartition("\n")[2]
            raise SolverError(f"The solver's process ended without an answer. {last[:300]}".strip())
        if isinstance(outcome[0], RippleError):
            raise outcome[0]
        return outcome[0]

    def stop(self) -> None:
        if self._process and self._process.poll() is None:
            killed = _kill_descendants(self._process.pid, pause=True)
            self._process.kill()
            self._process.wait()
            _await_end(killed)
        shutil.rmtree(self.folder, ignore_errors=True)
        _running.discard(self)


def publish(name: str, value: object, folder: Path = Path()) -> None:
    """Hand a value to the other side, whole or not at all."""
    draft = folder / f"{name}.draft"
    draft.write_bytes(pickle.dumps(value))
    rename(draft, folder / name)


def take(name: str, folder: Path = Path()) -> Any:
    try:
        taken = rename(folder / name, folder / f"{name}.taken")
    except OSError:
        return None
    return pickle.loads(taken.read_bytes())


def serve(parent: int) -> None:
    """The worker's side. It keeps its parent's priority: at a lower one, a busy machine would use up its time limit."""
    orphaned = threading.Event()
    watcher = threading.Thread(target=_end_with_parent, args=(parent, Path.cwd(), orphaned), daemon=True)
    watcher.start()
    try:
        function, arguments = take("call")
        module, name = function.split(":")
        publish("result", (getattr(importlib.import_module(module), name)(*arguments),))
    except RippleError as error:
        publish("result", (error,))
    finally:
        if orphaned.is_set():
            watcher.join()  # Killing our children can make the function return before the folder is gone.


def _end_with_parent(pid: int, folder: Path, orphaned: threading.Event) -> None:
    """By polling: on Windows, a thread that waits on a piped stdin deadlocks the import of SciPy."""
    with contextlib.suppress(psutil.NoSuchProcess):
        parent = psutil.Process(pid)
        while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
            time.sleep(PARENT_CHECK_SECONDS)
    orphaned.set()
    _await_end(_kill_descendants(os.getpid(), pause=False))
    with contextlib.suppress(FileNotFoundError):
        os.chdir(folder.parent)  # Windows removes no folder that a process works in.
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


def _kill_descendants(pid: int, pause: bool) -> list[psutil.Process]:
    """With `pause`, the process is frozen first, so that it cannot start another meanwhile."""
    killed = []
    with contextlib.suppress(psutil.Error):
        process = psutil.Process(pid)
        if pause:
            process.suspend()
        for child in process.children():
            killed += [child, *_kill_descendants(child.pid, pause=True)]
            with contextlib.suppress(psutil.Error):
                child.kill()
    return killed


def _await_end(killed: list[psutil.Process]) -> None:
    """A kill takes a moment. `psutil.wait_procs` would also wait for zombies, which only their parent can clear."""
    deadline = time.monotonic() + 3
    for process in killed:
        with contextlib.suppress(psutil.Error):
            while process.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
                time.sleep(0.005)


@atexit.register
def _stop_all() -> None:
    for worker in list(_running):
        worker.stop()
