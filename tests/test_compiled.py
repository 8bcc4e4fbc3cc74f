from numba.core.caching import CacheImpl

from capflp.compiled import kernel


def test_a_kernel_runs_with_no_folder_to_cache_in(monkeypatch):
    def double(x):
        return 2 * x

    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    compiled = kernel(double)
    assert compiled(21) == 42
    assert compiled.stats.cache_path is None
