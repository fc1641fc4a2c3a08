"""Tell what kind of file some bytes are, and name the kinds that we do not read."""

import bz2
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable
from typing import IO, Any, NoReturn

from aswproof.market import limits
from aswproof.market.errors import InputError, quoted

_EXPORT = "export the table as CSV or xlsx"
_FROM_SOURCE = "ask its source for the table as CSV or xlsx"
_RESAVE = "open it in a spreadsheet program and save it as xlsx or CSV"
_COPY = "copy its table into a sheet, and save that"
_UNPACK = "unpack it, and give the file inside"
_ZIP, _COMPOUND = b"PK\3\4", b"\xd0\xcf\x11\xe0"
# By the pattern with which a file starts.
_BINARY = {
    rb"\s*%PDF-": ("a PDF document", _FROM_SOURCE),
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|(?s:RIFF....WEBP|....ftyphei|BM....\0\0\0\0)": (
        "an image, not a text file",
        _FROM_SOURCE,
    ),
    rb"7z\xbc\xaf": ("a 7-Zip archive", _UNPACK),
    rb"Rar!\x1a": ("a RAR archive", _UNPACK),
    rb"\x28\xb5\x2f\xfd": ("compressed with Zstandard", _UNPACK),
    rb"(?s:.{257})ustar(\0| {2}\0)": ("a tar archive", _UNPACK),
    rb"PK\x05\x06": ("an empty zip archive", "give the table itself"),
    rb"SQLite format 3\0": ("an SQLite database", _EXPORT),
    rb"(?s:....)Standard (Jet|ACE) DB": ("an Access database", _EXPORT),
    rb"\x89HDF": ("an HDF5 file", _EXPORT),
    rb"MATLAB \d\.\d MAT": ("a MATLAB file", _EXPORT),
    rb"RD[XA][23]\n|X\n\0\0\0": ("an R data file", _EXPORT),
    rb"\x80[\x02-\x05][\x95c}\](]": ("a Python pickle", _EXPORT),
    rb"\x93NUMPY": ("a NumPy file", _EXPORT),
    rb"Obj\x01": ("an Avro file", _EXPORT),
    rb"FEA1|\xff\xff\xff\xff": ("an Arrow stream or an old Feather file", "write it as Parquet"),
    rb"-----BEGIN PGP": ("encrypted with PGP", "decrypt it first"),
}
_TEXT = {
    rb"(?s)<.*urn:schemas-microsoft-com:office:spreadsheet": ("an Excel 2003 XML sheet", _RESAVE),
    rb"(?is)<.*<(table|body|head)[\s>]|<(!doctype html|html|table)|mime-version:": (
        "a web page (HTML), whatever its name",
        f"if it shows the table, {_RESAVE}",
    ),
    rb"<\?xml|(?s:<([\w:]+)[\s>].*</)": ("an XML document", _EXPORT),
    rb"\{\\rtf": ("an RTF document", _FROM_SOURCE),
    rb"ID;P[\w;]*\n[A-Z];": ("a SYLK sheet", _RESAVE),
    rb"TABLE\n0,1\n": ("a DIF sheet", _RESAVE),
    rb"version https://git-lfs": ("a Git LFS pointer, not the data", "run git lfs pull"),
}
# By the name of a part of a zip archive.
_PACKAGES = {
    r"xl/workbook\.bin": ("a binary Excel workbook (xlsb)", _RESAVE),
    r"word/document.*\.xml": ("a Word document", _COPY),
    r"ppt/presentation\.xml": ("a PowerPoint presentation", _FROM_SOURCE),
    r"(.*/)?Index(/.*\.iwa|\.zip)": ("an Apple Numbers or Pages document", _EXPORT),
}
# By the name of a stream in one of Microsoft's compound files.
_STREAMS = {
    "EncryptedPackage": ("an encrypted workbook", "save a copy with no password or protection"),
    "__substg1.0_": ("an Outlook message", "save its attachment, and give that"),
    "WordDocument": ("a Word document", _COPY),
    "PowerPoint Document": ("a PowerPoint presentation", _FROM_SOURCE),
}
_COMPRESSORS: dict[bytes, tuple[str, Callable[[IO[bytes]], Any]]] = {
    rb"\x1f\x8b": ("gzip", gzip.open),
    rb"BZh[1-9]1AY": ("bzip2", bz2.open),
    rb"\xfd7zXZ": ("xz", lzma.open),
}
OPENING_BYTES = 4096  # enough of a file to tell its kind
_MOST_LISTED = 5
_NOT_A_FILE = re.compile(r"/$|__MACOSX/|\.DS_Store$")  # folders, and what macOS adds
_ENCRYPTED = 1  # the bit among a zip entry's flags


def _refuse(what: str, remedy: str) -> NoReturn:
    raise InputError(f"is {what}, which cannot be read; {remedy}")


def unpacked(data: bytes) -> bytes:
    """The file inside a compressed file or a zip archive of one. Other data is left as it is."""
    for pattern, (name, opener) in _COMPRESSORS.items():
        if re.match(pattern, data):
            return _read_out(name, opener, io.BytesIO(data))
    archive = _archive(data)
    if archive is None or _is_document(archive):
        return data
    names = [name for name in archive.namelist() if not _NOT_A_FILE.search(name)]
    if len(names) != 1:
        listed = ", ".join(map(quoted, names[:_MOST_LISTED]))
        raise InputError(
            f"is a zip archive of {len(names)} files ({listed}); unpack it, and give one"
        )
    if archive.getinfo(names[0]).flag_bits & _ENCRYPTED:
        _refuse("a zip archive with a password", _UNPACK)
    return _read_out("zip", archive.open, names[0])


def _read_out(name: str, opener: Callable[[Any], Any], what: Any) -> bytes:
    try:
        with opener(what) as file:
            data: bytes = file.read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, RuntimeError, zlib.error, lzma.LZMAError, zipfile.BadZipFile):
        raise InputError(f"is a {name} file that cannot be unpacked here; {_UNPACK}") from None
    if len(data) > limits.FILE_BYTES:
        raise InputError(f"unpacks to more than {limits.FILE_BYTES >> 30} GiB; split the file")
    return data


def _archive(data: bytes) -> zipfile.ZipFile | None:
    if not data.startswith(_ZIP):
        return None
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except (zipfile.BadZipFile, NotImplementedError, ValueError, OSError):
        raise InputError(
            "is not a readable xlsx workbook or zip archive, and may have been cut short;"
            " copy or save it again"
        ) from None


def _is_document(archive: zipfile.ZipFile) -> bool:
    parts = "|".join([r"\[Content_Types\]\.xml|mimetype|xl/.*", *_PACKAGES])
    return any(re.fullmatch(parts, name) for name in archive.namelist())


def binary_kind(data: bytes) -> str | None:
    """One of xlsx, xls, ods, Parquet and Arrow, or None for what may be text."""
    if archive := _archive(data):
        return _kind_of_package(archive, data)
    if data.startswith(_COMPOUND):
        for stream, refusal in _STREAMS.items():
            is_inside_a_workbook = stream != "__substg1.0_" and _has_stream(data, "Workbook\0")
            if _has_stream(data, stream) and not is_inside_a_workbook:
                _refuse(*refusal)
        return "xls"
    if re.match(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00[\0\2]", data):
        return "xls"  # the earliest versions have no container
    if data.startswith(b"PAR1"):
        return "Parquet"
    if data.startswith(b"ARROW1"):
        return "Arrow"
    if any(re.match(pattern, data) for pattern in _COMPRESSORS):
        _refuse("packed twice over", _UNPACK)
    for pattern, refusal in _BINARY.items():
        if re.match(pattern, data[:OPENING_BYTES]):
            _refuse(*refusal)
    return None


def _has_stream(data: bytes, name: str) -> bool:
    return name.encode("utf-16-le") in data


def _kind_of_package(archive: zipfile.ZipFile, data: bytes) -> str:
    if not _is_document(archive):
        _refuse("packed twice over", _UNPACK)
    for pattern, refusal in _PACKAGES.items():
        if any(re.fullmatch(pattern, name) for name in archive.namelist()):
            _refuse(*refusal)
    if "mimetype" not in archive.namelist():
        return "xlsx"
    if re.search(rb"opendocument\.(text|presentation|graphics)", data[:OPENING_BYTES]):
        _refuse("an OpenDocument text or presentation", _COPY)
    return "ods"


def refuse_other_text(data: bytes) -> None:
    """Text that is neither delimited nor JSON."""
    opening = data[:OPENING_BYTES].lstrip()
    for pattern, refusal in _TEXT.items():
        if re.match(pattern, opening):
            _refuse(*refusal)
