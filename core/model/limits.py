"""The sizes beyond which a request is refused at once."""

MAX_DESIGN_K = 12
MAX_DESIGN_M = 256
MAX_K = 64
MAX_M = 4096
MAX_FILE_BYTES = 20 * 1024**2
MAX_HYPOTHESES = 2**20
MAX_SEED = 2**32 - 1
MAX_WORKERS = 256
