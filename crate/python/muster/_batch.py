"""What studies, searches and assessments share: a folder, some cores and a report."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ._errors import check_count
from ._listener import Listener
from ._scenario import FilePath


@dataclass(frozen=True)
class Batch:
    listener: Listener
    folder: Path
    jobs: int | None
    page: str

    def read(self, name: str) -> bytes:
        return (self.folder / name).read_bytes()

    def report(self) -> str:
        return self.read("report.html").decode()


@contextmanager
def folder_for(out: FilePath | None) -> Iterator[Path]:
    """The user's folder, or else a temporary one."""
    if out is not None:
        yield Path(out).absolute()
        return
    with tempfile.TemporaryDirectory(prefix="muster-", ignore_cleanup_errors=True) as folder:
        yield Path(folder)


@contextmanager
def batch_in(
    out: FilePath | None, listener: Listener, jobs: int | None, page: str
) -> Iterator[Batch]:
    check_count("jobs", jobs)
    with folder_for(out) as folder:
        yield Batch(listener, folder, jobs, page)
