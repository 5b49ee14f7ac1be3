import psutil

from tests.browser.driver import press


def test_a_step_waits_for_a_server_that_is_slow_to_begin(server, visit, monkeypatch):
    page, process = visit(f"{server.url}/methods?model=paper-2-3-1"), psutil.Process(server.process.pid)
    # The server is frozen until the driver has found that it must wait.
    pause = page.wait_for_timeout
    monkeypatch.setattr(page, "wait_for_timeout", lambda milliseconds: (process.resume(), pause(milliseconds)))
    process.suspend()
    try:
        press(page, "Open a file")
    finally:
        process.resume()
    assert page.get_by_text("No list yet?").count() == 1
