from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _alone(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Each test has a folder of its own, and only the bundled plugins."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("GERMGRAIN_PLUGIN_PATH", "")
