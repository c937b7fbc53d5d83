"""Reads XML, plain or gzipped, without entities or network access."""

import gzip
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, BinaryIO, cast

from lxml import etree

from cmat_sumo.errors import InputError, unreadable

Element = etree._Element

MAX_XML_BYTES = 4 * 2**30
_BLOCK_BYTES, _LONGEST_WORD = 2**20, 64


def top_level_elements(path: Path, root_tag: str | None = None) -> Iterator[Element]:
    """Each child of the file's root, whole. A child is freed when the next is asked for."""
    with _opened(path) as stream:
        depth = 0
        for event, element in _events(stream):
            depth += 1 if event == "start" else -1
            if event == "start" and depth == 1 and root_tag not in (None, element.tag):
                cause = f"its root element is <{element.tag}>, not <{root_tag}>"
                raise InputError(path, cause, "Check that this is the file you meant.")
            if event == "end" and depth == 1:
                yield element
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]
                if stream.tell() > MAX_XML_BYTES:
                    raise _too_large(path)


def root_name(path: Path) -> str:
    """The tag of the file's root element."""
    with _opened(path) as stream:
        return str(next(_events(stream))[1].tag)


def root_attributes(path: Path) -> dict[str, str]:
    with _opened(path) as stream:
        return attributes_of(next(_events(stream))[1])


def attributes_of(element: Element) -> dict[str, str]:
    return {str(key): str(value) for key, value in element.items()}


def mention(paths: Iterable[Path], *words: bytes) -> bool:
    """Whether any of these files, or one that it may include, has such a word, without parsing."""
    for path in filter(Path.is_file, paths):
        with _opened(path) as stream:
            last = b""
            while block := stream.read(_BLOCK_BYTES):
                text, last = last + block, block[-_LONGEST_WORD:]
                # UTF-16 has a zero beside each letter.
                if any(sign in text for sign in (*words, b"<include", b"\0")):
                    return True
    return False


def _events(stream: BinaryIO) -> Iterator[tuple[str, Any]]:
    events = ("start", "end")
    yield from etree.iterparse(stream, events=events, resolve_entities=False, no_network=True)


def _too_large(path: Path) -> InputError:
    cause = f"it holds more than {MAX_XML_BYTES // 2**30} GiB of XML"
    return InputError(path, cause, "Cut out the part that you study.")


@contextmanager
def _opened(path: Path) -> Iterator[BinaryIO]:
    try:
        if path.stat().st_size > MAX_XML_BYTES:
            raise _too_large(path)
        with path.open("rb") as raw:
            zipped = raw.read(2) == b"\x1f\x8b"
            raw.seek(0)
            yield cast(BinaryIO, gzip.GzipFile(fileobj=raw)) if zipped else raw
    except (etree.XMLSyntaxError, EOFError, zlib.error, gzip.BadGzipFile) as error:
        cure = "The file is cut off or damaged: restore it or write it again."
        raise InputError(path, f"it is not well-formed XML ({error})", cure) from None
    except OSError as error:
        raise unreadable(path, error) from None
