import json
import re
import subprocess
import sys
import zipfile

import psutil
from playwright.sync_api import expect

from scm.bundled import EXAMPLES, ROOT, example
from scm.text import percent
from tests.browser.driver import CROSS_CHECKED, Server, chart, enter, expect_risk, go_to, headline
from tests.chains import SAMPLES
from tests.oracle import Enumeration, least_risk


def test_the_wheel_serves_a_file_with_theme_and_examples_from_any_folder(tmp_path, visit):
    build = [sys.executable, "-m", "hatchling", "build", "--target", "wheel", "--directory", str(tmp_path)]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    model = json.loads((SAMPLES / "format-1.json").read_text(encoding="utf-8"))
    command = [sys.executable, "-m", "scm", "app", str(SAMPLES / "format-1.json"), "--no-browser", "--port"]
    with Server(tmp_path / "elsewhere", command, PYTHONPATH=str(tmp_path / "site")) as server:
        process = psutil.Process(server.process.pid)
        assert str((tmp_path / "site/scm/_bundled/app.py").resolve()) in process.cmdline()
        assert {c.laddr.ip for c in process.net_connections() if c.status == psutil.CONN_LISTEN} == {"127.0.0.1"}
        page = visit(server.url)
        expect(chart(page, "network")).to_contain_text(model["name"])
        expect(page.get_by_role("button", name="Download the note")).to_have_css("background-color", "rgb(0, 114, 178)")
        expect(page.get_by_text(CROSS_CHECKED)).to_be_visible()
        go_to(page, "What-if")
        page.get_by_role("combobox", name="Model", exact=True).click()
        expect(page.get_by_role("option").filter(has_text=re.compile("Example:|From the paper:"))).to_have_count(
            len(EXAMPLES)
        )


def test_streamlit_run_serves_a_cold_deep_link_whose_view_survives_a_page_switch_and_a_reload(tmp_path, visit):
    command = [sys.executable, "-m", "streamlit", "run", str(ROOT / "app.py"), "--server.headless=true"]
    with Server(tmp_path, [*command, "--server.port"]) as cold:
        page = visit(f"{cold.url}/methods?model=paper-2-3-1&budget=77")
        expect(headline(page)).to_contain_text("With 77,")
        enter(page, "Exact amount", "133")
        go_to(page, "Budget")
        expect(page).to_have_url(f"{cold.url}/?model=paper-2-3-1&budget=133")
        page.reload()
        expect_risk(page, percent(least_risk(Enumeration(example("paper-2-3-1")).plans(), 133)))
