"""Messages between two processes, each preceded by its length."""

from typing import IO


def send(pipe: IO[bytes], message: bytes) -> None:
    pipe.write(len(message).to_bytes(4, "big") + message)
    pipe.flush()


def receive(pipe: IO[bytes]) -> bytes:
    """The next message; EOFError if the other process has gone."""
    prefix = pipe.read(4)
    length = int.from_bytes(prefix, "big")
    message = pipe.read(length)
    if len(prefix) < 4 or len(message) < length:
        raise EOFError
    return message
