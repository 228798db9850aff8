"""The links as SIMD kernels. Importing any of these modules imports numba, which is slow."""
