import multiprocessing
import pickle

import numpy as np
import pytest
from scenes import SLOPE, THIRD_PARTY, discs, leaves

import germgrain


def test_item_k_is_sample_k_through_all_cases() -> None:
    scene = discs(count=3, sweep={"model.grain.radius": [4, 8]})
    dataset = germgrain.Dataset(scene, ("image", "labels"))
    expected = [germgrain.render(scene, k % 3, case=k // 3, layer=("image", "labels")) for k in range(6)]
    scene["seed"] = 9
    assert len(dataset) == 6
    np.testing.assert_array_equal(list(dataset), expected)
    np.testing.assert_array_equal(dataset[-1], expected[5])
    with pytest.raises(IndexError):
        dataset[6]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_give_the_same_items_after_the_parent_has_used_its_threads(method: str) -> None:
    dataset = germgrain.Dataset(leaves(1100, 40, count=6), threads=2)
    expected = list(dataset)
    with multiprocessing.get_context(method).Pool(2) as pool:
        items = pool.map_async(dataset.__getitem__, range(6), 1).get(120)
    np.testing.assert_array_equal(items, expected)
    assert len({item.tobytes() for item in items}) == 6


def test_a_pickle_finds_its_plugins(monkeypatch: pytest.MonkeyPatch) -> None:
    germgrain.add_plugins(THIRD_PARTY)
    stored = pickle.dumps(germgrain.Dataset(SLOPE))
    monkeypatch.delenv("GERMGRAIN_PLUGIN_PATH")
    assert pickle.loads(stored)[0].max() == 14
    with pytest.warns(germgrain.GermgrainWarning), pytest.raises(RuntimeError, match="slope is absent"):
        pickle.loads(stored.replace(b"third_party", b"moved_party"))
