import re

import numpy as np
import pytest
from numba import njit
from numba.core.caching import NullCache

from core.kernels import compiler
from core.methods.cccp import iteration


def test_a_kernels_cache_is_stamped_with_the_files_that_it_calls(monkeypatch):
    before, read = compiler.source_digest(iteration.__name__), compiler._source
    assert iteration.record._cache._cache_file._source_stamp == before
    monkeypatch.setattr(compiler, "_source", lambda name: read(name) + b"#" * (name == "core.methods.pairs"))
    assert compiler.source_digest.__wrapped__(iteration.__name__) != before


@pytest.mark.parametrize(("options", "inlined"), [({}, True), ({"forceinline": False}, False)])
def test_a_kernel_is_inlined_so_that_cached_and_fresh_code_round_alike(options, inlined):
    """The second case shows that LLVM would not inline a kernel of this length by itself."""
    lines = "".join(f"    x = np.sin(x) + {n}\n" for n in range(150))
    exec(f"def long_kernel(x):\n{lines}    return x", names := {"np": np, "__name__": __name__})
    inner = compiler.compiled(**options)(names["long_kernel"])
    outer = compiler.compiled()(lambda x: inner(x) * inner(x + 1))
    outer._cache = NullCache()
    assert outer(1.0) == pytest.approx(names["long_kernel"](1.0) * names["long_kernel"](2.0))
    assert inlined == (not re.search(r"call .*long_kernel", outer.inspect_llvm(outer.signatures[0])))


def test_a_kernel_rounds_alike_whichever_kernel_was_compiled_first():
    """Both kernels need numba's helper for a cube, but only the second may reorder its products."""
    exact, reordering = njit(error_model="numpy")(lambda x: x**3), compiler.kernel(lambda x: x**3)
    products = []
    for function in (exact, reordering):
        function._cache = NullCache()
        assert function(np.float32(2)) == 8
        products.append(re.findall(r"= fmul (\w+)", function.inspect_llvm(function.signatures[0])))
    assert set(products[0]) <= {"float", "double"} and set(products[1]) == {"reassoc"} and all(products)
