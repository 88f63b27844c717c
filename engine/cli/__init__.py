"""The `rhetra` command."""

import atexit
import gc

from .console import prepare_streams
from .guard import last_resort


def main() -> None:
    prepare_streams()
    # A run makes many small objects and is soon over: collecting them often would be a tenth of its time,
    gc.set_threshold(1_000_000)
    atexit.register(gc.freeze)  # and so would the last collection, as Python ends.
    with last_resort():
        from .group import rhetra

        rhetra(prog_name="rhetra", windows_expand_args=False)  # or --tab "*" would become a list of files
