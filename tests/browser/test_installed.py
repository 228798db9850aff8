"""Installed outside the checkout, `conlab` serves the app. The dependencies are borrowed from this
environment.
"""

import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import psutil
import pytest
from playwright.sync_api import expect

from tests.browser.steps import status

ROOT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]


@pytest.mark.parametrize("origin", ["folder", "git"])
def test_an_installed_copy_serves_the_app_on_loopback(origin, tmp_path, new_server, new_tab):
    if origin == "git" and not ((ROOT / ".git").exists() and shutil.which("git")):
        pytest.skip("this is not a git checkout")
    source = ROOT if origin == "folder" else f"git+{ROOT.as_uri()}"
    subprocess.run([*PIP, "wheel", "--no-deps", "--no-build-isolation", "-w", tmp_path, source], check=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert {name.split("/")[0] for name in archive.namelist() if ".dist-info/" not in name} == {"core"}

    home = tmp_path / "environment"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    python, conlab = Path(paths["scripts"], "python"), Path(paths["scripts"], "conlab")
    subprocess.run([*PIP, "--python", shutil.which(python), "install", "--no-deps", wheel], check=True)
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = subprocess.check_output(
        [python, "-c", "import core.model.paths as p; print(p.DATA)"], cwd=tmp_path, text=True
    )
    assert Path(where.strip()).is_relative_to(home.resolve())

    server = new_server(conlab)
    page = new_tab(f"{server.url}/design")
    expect(status(page)).to_contain_text("MED 1.137")
    expect(page.locator(".conlab-overview .point").first).to_be_visible()
    process = psutil.Process(server.process.pid)
    assert [c.laddr.ip for c in process.net_connections() if c.status == "LISTEN"] == ["127.0.0.1"]
