"""Scenes and helpers that the tests share."""

import json
import subprocess
import sys
from pathlib import Path
from typing import Any

import germgrain

Node = dict[str, Any]
THIRD_PARTY = Path(germgrain.__file__).parents[1] / "third_party"
SLOPE: Node = {"window": {"size": [8, 2]}, "model": {"type": "slope", "rise": 2}}
GERMS: Node = {"type": "poisson", "intensity": 0.004}


def discs(width: int = 96, height: int = 64, **keys: Any) -> Node:
    model = {"type": "boolean", "germs": dict(GERMS), "grain": {"type": "disc", "radius": 6}}
    return {"seed": 3, "window": {"size": [width, height]}, "model": model, **keys}


def leaves(width: int = 96, height: int = 64, colour: bool = False, **keys: Any) -> Node:
    grey = {"type": "uniform", "min": 0, "max": 1}
    paint = {"type": "rgb", "red": grey, "green": grey, "blue": grey} if colour else grey
    grain = {"type": "disc", "radius": {"type": "power_law", "exponent": 3, "min": 4, "max": 60}}
    model = {"type": "dead_leaves", "grain": grain, "paint": paint}
    return {"seed": 3, "window": {"size": [width, height], "origin": [-37, 11]}, "model": model, **keys}


def saved(scene: Node, folder: Path) -> Path:
    (folder / "scene.yaml").write_text(json.dumps(scene))
    return folder / "scene.yaml"


def command(*words: object, status: int = 0) -> str:
    """Runs the package's own command, and returns its messages."""
    done = subprocess.run(
        [sys.executable, "-c", "import _germgrain_command as c; c.main()", *map(str, words)],
        capture_output=True,
        text=True,
    )
    assert done.returncode == status, done.stderr
    return done.stderr.strip()


def files_in(folder: Path) -> dict[str, bytes]:
    files = (file for file in folder.rglob("*") if file.is_file() and not file.name.startswith("."))
    return {str(file.relative_to(folder)): file.read_bytes() for file in files}


def as_json(values: Any) -> Any:
    """What a results file would give back."""
    return json.loads(json.dumps(values, default=lambda array: array.tolist()), parse_constant=lambda _: None)
