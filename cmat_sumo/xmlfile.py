"""Reads XML, plain or gzipped, without entities or network access."""

import gzip
import zlib
from collections.abc import Iterator
from pathlib import Path

from lxml import etree

from cmat_sumo.errors import InputError, unreadable

Element = etree._Element

MAX_XML_BYTES = 4 * 2**30


def top_level_elements(path: Path, root_tag: str | None = None) -> Iterator[Element]:
    """Each child of the file's root, whole. A child is freed when the next is asked for."""
    try:
        with path.open("rb") as raw:
            zipped = raw.read(2) == b"\x1f\x8b"
            raw.seek(0)
            stream = gzip.GzipFile(fileobj=raw) if zipped else raw
            depth = 0
            for event, element in etree.iterparse(
                stream, events=("start", "end"), resolve_entities=False, no_network=True
            ):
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
                        cause = f"it holds more than {MAX_XML_BYTES // 2**30} GiB of XML"
                        raise InputError(path, cause, "Cut out the part that you study.")
    except (etree.XMLSyntaxError, EOFError, zlib.error, gzip.BadGzipFile) as error:
        cure = "The file is cut off or damaged: restore it or write it again."
        raise InputError(path, f"it is not well-formed XML ({error})", cure) from None
    except OSError as error:
        raise unreadable(path, error) from None
