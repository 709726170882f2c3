"""Tries an installed package from outside the checkout, as .ci/package does: python -I installed.py"""

import json
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import germgrain

PACKAGE = Path(germgrain.__file__).parent
MODEL = {"type": "boolean", "germs": {"type": "poisson", "intensity": 0.002}, "grain": {"type": "disc", "radius": 8}}


def try_module_and_command(folder: Path) -> None:
    assert PACKAGE.is_relative_to(sys.prefix)
    assert (PACKAGE / "py.typed").exists()
    assert (PACKAGE / "_host.pyi").exists()
    kinds = germgrain.types()
    assert {"blur", "voronoi", "boolean", "dead_leaves", "ppc"} <= set(kinds["compositor"])

    scene = {"model": MODEL, "outputs": {"image": ["a.npy", "a.png", "a.tif"]}}
    (folder / "scene.yaml").write_text(json.dumps(scene))
    subprocess.run([Path(sys.prefix, "bin", "germgrain"), "run", "scene.yaml", "--out", "."], cwd=folder, check=True)
    image = germgrain.render(scene)
    assert 0 < image.mean() < 1
    assert np.array_equal(image, np.load(folder / "a.npy"))
    for data in image, folder / "a.png", folder / "a.tif":
        assert germgrain.measure(data, "minkowski") == germgrain.measure(image, "minkowski")


def try_beside_opencv(folder: Path) -> None:
    """Each brings its own libpng, libtiff and libjpeg."""
    import cv2

    picture = cv2.imread(str(folder / "a.png"), cv2.IMREAD_GRAYSCALE)
    assert np.array_equal(picture, 255 * germgrain.render({"model": MODEL}))
    for name in "b.png", "b.tif", "b.jpg":
        assert cv2.imwrite(str(folder / name), picture)
        cover = germgrain.measure(folder / name, "minkowski", threshold=0.5)["area_fraction"]
        assert cover == germgrain.measure(picture, "minkowski")["area_fraction"]
    print(f"It works beside OpenCV {cv2.__version__}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        try_module_and_command(Path(scratch))
        if find_spec("cv2"):
            try_beside_opencv(Path(scratch))
    print(f"germgrain {germgrain.__version__} works in {PACKAGE}.")
