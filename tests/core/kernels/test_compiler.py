from core.kernels import compiler
from core.methods.cccp import iteration


def test_a_kernels_cache_is_stamped_with_the_files_that_it_calls(monkeypatch):
    before, read = compiler.source_digest(iteration.__name__), compiler._source
    assert iteration.record._cache._cache_file._source_stamp == before
    monkeypatch.setattr(compiler, "_source", lambda name: read(name) + b"#" * (name == "core.methods.pairs"))
    assert compiler.source_digest.__wrapped__(iteration.__name__) != before


def test_a_kernel_is_inlined_so_that_cached_and_fresh_code_round_alike():
    assert iteration.record.targetoptions["forceinline"]
