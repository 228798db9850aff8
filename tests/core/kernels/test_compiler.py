import re

import numpy as np
from numba import njit
from numba.core.caching import NullCache

from core.kernels import compiler
from core.methods.cccp import iteration


def test_a_kernels_cache_is_stamped_with_the_files_that_it_calls(monkeypatch):
    before, read = compiler.source_digest(iteration.__name__), compiler._source
    assert iteration.record._cache._cache_file._source_stamp == before
    monkeypatch.setattr(compiler, "_source", lambda name: read(name) + b"#" * (name == "core.methods.pairs"))
    assert compiler.source_digest.__wrapped__(iteration.__name__) != before


def test_a_kernel_is_inlined_so_that_cached_and_fresh_code_round_alike():
    assert iteration.record.targetoptions["forceinline"]


def test_a_kernel_rounds_alike_whichever_kernel_was_compiled_first():
    """Both kernels need numba's helper for a cube, but only the second may reorder its products."""
    exact, reordering = njit(error_model="numpy")(lambda x: x**3), compiler.kernel(lambda x: x**3)
    products = []
    for function in (exact, reordering):
        function._cache = NullCache()
        assert function(np.float32(2)) == 8
        products.append(re.findall(r"= fmul (\w+)", function.inspect_llvm(function.signatures[0])))
    assert set(products[0]) <= {"float", "double"} and set(products[1]) == {"reassoc"} and all(products)
