"""What compiled code stands on: the compiler, SIMD lanes, random numbers and threads."""
