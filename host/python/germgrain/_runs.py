"""Running a whole scene, as the command does."""

import json
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from . import _host
from ._plugins import catalog
from ._results import Results, caution
from ._scenes import PathLike, Recipe, Scene


@contextmanager
def output_folder(out: PathLike | None) -> Iterator[Path]:
    """`out`, or for None a folder that is thrown away."""
    if out is not None:
        yield Path(out)
        return
    with tempfile.TemporaryDirectory(prefix="germgrain-") as scratch:
        yield Path(scratch)


def keeps_samples(study: _host.Study) -> bool:
    """Whether the samples have estimates that no results file will hold."""
    scene = study.recorded()
    return "estimators" in scene and "results" not in scene["outputs"]


def results_of(study: _host.Study, out: Path, pooled: str, samples: list[Any], report: _host.Report) -> Results:
    """A finished run's results: from its file if it has one, which also covers what was done before a resumption."""
    outputs = study.recorded()["outputs"]
    values = json.loads((out / outputs["results"]).read_bytes() if "results" in outputs else pooled) or {}
    if len(samples) == study.job_count():
        values["samples"] = samples
    caution(values.get("warnings", ()), 2)
    return Results(values, (out / outputs["report"]).read_text("utf-8") if "report" in outputs else report)


def run(scene: Scene, out: PathLike | None = "out", *, resume: bool = False, threads: int = 0) -> Results:
    """Writes the scene's outputs as `germgrain run` does, and returns what results.json would hold.

    out: the folder for the files; None keeps none of them.
    resume: goes on from where an interrupted run in that folder stopped.
    threads: 0 takes every core.
    """
    study = Recipe.of(scene).study(catalog())
    with output_folder(out) as folder:
        pooled, samples, report = _host.run(study, folder, (0, 1), resume, keeps_samples(study), threads)
        return results_of(study, folder, pooled, json.loads(samples), report)
