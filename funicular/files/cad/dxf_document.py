"""Opening a DXF drawing, however it was saved, with ezdxf's repairs but without its guesses.

ezdxf's own `recover.read` would read "10,5" as 10, accept half a file, and delete the curves it finds faulty.
Each of those changes a shape in silence, so its steps are taken here one by one and those three are left out.
"""

import codecs
import io
import logging
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

from funicular.errors import FunicularError, InputError
from funicular.files.text import decoded, read_bytes

_BINARY_MARK = b"AutoCAD Binary DXF"
_BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)

_KIND = 0  # the group code of an entity's type
_TEXT = 1  # the group code of its main text
_NAME = 2  # the group code of the name of a section, table or block
_HANDLE = 5  # the group code of an entity's handle
_VARIABLE = 9  # the group code of the name of a variable in the header
_SUBCLASS = 100  # the group code that opens the tags of one subclass
_IDENTITY = {0, 5, 102, 330, 360}  # kind, handle, owner and attached dictionaries
_APPEARANCE = {8, 60, 67}  # layer, invisibility and paper space
_DICTIONARY = (102, "{ACAD_XDICTIONARY")  # the tag that attaches objects, such as a clip, to an entity

_R12 = "AC1009"  # how a file names AutoCAD's release 12
_R2000 = "AC1015"  # how a file names AutoCAD 2000
# ezdxf reads these two only from a drawing of R2000 or later, and only after their subclass markers.
_NEWER_CURVES = {"LWPOLYLINE": "AcDbPolyline", "SPLINE": "AcDbSpline"}

# These look like curves in CAD but are not read, which a user must be told.
UNREAD_CURVES = {"HELIX", "MLINE", "REGION", "ACAD_PROXY_ENTITY"}
TEXTS = {"TEXT", "MTEXT"}
# Hatches and the rest are never loaded, nor is text unless it is asked for, so a fault in one of them does no harm.
_CURVES = {"LINE", "ARC", "ELLIPSE", "POLYLINE", "VERTEX", *_NEWER_CURVES}
_LOADED = _CURVES | UNREAD_CURVES | {"SECTION", "BLOCK", "ENDBLK", "INSERT", "ATTRIB", "SEQEND"}


def plain_name(name: str) -> str:
    r"""A name with the escapes of older drawings, \U+00E4 and \M+18BB4, turned into their letters."""
    from ezdxf.lldxf.encoding import decode_dxf_unicode, decode_mif_to_unicode

    return decode_mif_to_unicode(decode_dxf_unicode(name))


def _encoding(data: bytes) -> str:
    from ezdxf.tools.codepage import toencoding

    # Many programs write UTF-8 whatever the header says, and other text is hardly ever valid UTF-8 by chance.
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        stated = re.search(rb"\$DWGCODEPAGE\s+3\s+(\w+)", data)
        if stated:
            return toencoding(stated[1].decode())
        return "cp1252"
    return "utf-8"


def _trimmed(tags: Iterable[Any]) -> Iterator[Any]:
    """Without stray spaces. A spoilt number becomes NaN, which is refused only if its curve is wanted."""
    from ezdxf.lldxf.types import TYPE_TABLE, DXFTag

    for code, written in tags:
        value = written.strip()
        if TYPE_TABLE.get(code) is float:
            try:
                float(value)
            except ValueError:
                value = b"nan"
        yield DXFTag(code, value)
        if code == _KIND and value.upper() == b"EOF":
            return


def _text_tags(data: bytes, name: str) -> Iterator[Any]:
    from ezdxf import recover
    from ezdxf.lldxf import repair

    is_wide = b"\0" in data[:4]  # UTF-16 with no byte-order mark
    if data.startswith(_BYTE_ORDER_MARKS) or is_wide:
        data = decoded(data, name, []).encode()
    if b"\n" not in data.rstrip():
        data = data.replace(b"\r", b"\n")
    tags = _trimmed(recover.bytes_loader(io.BytesIO(data.strip().rstrip(b"\x1a"))))
    yield from recover.byte_tag_compiler(repair.tag_reorder_layer(tags), _encoding(data))


def _binary_tags(data: bytes) -> Iterator[Any]:
    from ezdxf.lldxf import tagger
    from ezdxf.lldxf.types import DXFTag

    for tag in tagger.tag_compiler(tagger.binary_tags_loader(data)):
        if isinstance(tag.value, str):
            yield DXFTag(tag.code, plain_name(tag.value))
        else:
            yield tag


def _check_end(tags: list[Any], name: str, notes: list[str]) -> None:
    if tags and tags[-1] == (_KIND, "EOF"):
        return
    lost_objects = _DICTIONARY in tags and (_NAME, "OBJECTS") not in tags
    if not tags or tags[-1] != (_KIND, "ENDSEC") or lost_objects:
        raise InputError("the drawing is cut short, or is not DXF; export it again")
    notes.append(f"{name} has no end-of-file mark; check that it is complete.")


def _variable(tags: list[Any], name: str) -> Any:
    """A header variable as the file states it, or None. ezdxf would fill in a default, metres and all."""
    for tag, following in zip(tags, tags[1:], strict=False):
        if tag.code == _VARIABLE and tag.value == name:
            return following.value
    return None


def _with_true_version(tags: list[Any]) -> list[Any]:
    """A drawing that holds what R12 never had is newer than its header says, if it has a header at all."""
    from ezdxf.lldxf.types import DXFTag

    stated = str(_variable(tags, "$ACADVER"))
    if re.fullmatch(r"AC\d{4}", stated) and stated > _R12:
        return tags
    kinds = {tag.value for tag in tags if tag.code == _KIND}
    if kinds.isdisjoint([*_NEWER_CURVES, "SPATIAL_FILTER"]):
        return tags
    version = [DXFTag(_VARIABLE, "$ACADVER"), DXFTag(_TEXT, _R2000)]
    if version[0] in tags:
        at = tags.index(version[0])
        return tags[:at] + version + tags[at + 2 :]
    return [DXFTag(_KIND, "SECTION"), DXFTag(_NAME, "HEADER"), *version, DXFTag(_KIND, "ENDSEC"), *tags]


def _with_markers(entity: list[Any]) -> list[Any]:
    """The tags of one entity, with the subclass markers that small programs leave out or misplace."""
    from ezdxf.lldxf.types import DXFTag

    if entity[0].value not in _NEWER_CURVES:
        return entity
    identity = [tag for tag in entity if tag.code in _IDENTITY]
    appearance = [tag for tag in entity if tag.code in _APPEARANCE]
    not_geometry = _IDENTITY | _APPEARANCE | {_SUBCLASS}
    geometry = [tag for tag in entity if tag.code not in not_geometry]
    marker = DXFTag(_SUBCLASS, _NEWER_CURVES[entity[0].value])
    return [*identity, DXFTag(_SUBCLASS, "AcDbEntity"), *appearance, marker, *geometry]


def _without_bad_handles(entity: list[Any]) -> list[Any]:
    """ezdxf gives a new handle to an entity that has none. Its own filter lets the invalid handle 0 through."""
    from ezdxf.lldxf.repair import filter_invalid_handles

    return [tag for tag in filter_invalid_handles(entity) if tag != (_HANDLE, "0")]


def _without_dictionary(entity: list[Any]) -> list[Any]:
    if _DICTIONARY not in entity:
        return entity
    at = entity.index(_DICTIONARY)
    return entity[:at] + entity[at + 3 :]  # Its three tags open a group, give a handle and close the group.


def _repaired(tags: list[Any], loaded: set[str]) -> Iterator[Any]:
    """With the sections and tables put in order by ezdxf's recovery."""
    from ezdxf.lldxf.types import DXFTag
    from ezdxf.recover import Recover

    recovery: Any = Recover()
    recovery.load_section_dict(recovery.rebuild_sections(tags))
    recovery.recover_rootdict()
    sections = recovery.section_dict
    if "TABLES" in sections:
        sections["TABLES"] = recovery.rebuild_tables(sections["TABLES"])
    # Of the objects attached to entities only clips matter here. The rest fail to load if handles are spoilt.
    has_clips = (_KIND, "SPATIAL_FILTER") in tags
    if not has_clips:
        sections.pop("OBJECTS", None)
    for name, section in sections.items():
        for entity in section:
            if name == "HEADER":
                yield from entity
            elif name not in ("ENTITIES", "BLOCKS") or entity[0].value in loaded:
                mended = _with_markers(_without_bad_handles(entity))
                yield from mended if has_clips else _without_dictionary(mended)
        yield DXFTag(_KIND, "ENDSEC")
    yield DXFTag(_KIND, "EOF")


def open_drawing(path: Path, notes: list[str], *, with_texts: bool = False) -> tuple[Any, int]:
    """The ezdxf document, and the code of its unit in $INSUNITS, which is 0 if it states none."""
    from ezdxf.document import Drawing

    data = read_bytes(path)
    if data.startswith(b"AC10"):
        raise InputError("this is a DWG file; export it from CAD as DXF")
    # ezdxf logs what it passes over; without a handler Python would print that.
    log = logging.getLogger("ezdxf")
    if not log.handlers:
        log.addHandler(logging.NullHandler())
    try:
        is_binary = data.startswith(_BINARY_MARK)
        tags = list(_binary_tags(data) if is_binary else _text_tags(data, path.name))
        _check_end(tags, path.name, notes)
        loaded = _LOADED | TEXTS if with_texts else _LOADED
        document = Drawing.from_tags(_repaired(_with_true_version(tags), loaded))
        return document, int(_variable(tags, "$INSUNITS") or 0)
    except FunicularError:
        raise
    except Exception as error:  # A damaged drawing can fail anywhere in the library.
        raise InputError(f"this is not a DXF drawing that can be read ({str(error)[:80]}); export it again") from None
