"""Bytes to text, in the encoding that the user names or chardet detects."""

import re

from bwmtree._errors import Findings, InputError

_MARKED = ("utf-8-sig", "utf-16", "utf-32")  # by a byte order mark, which outranks the user
_UNICODE = (*_MARKED, "utf-8", "utf-16-le", "utf-16-be")
# Not the Central European, Baltic, Thai, Mac or DOS ones: with those to choose from, chardet
# misreads many a short Western file, Muñoz as Muńoz.
_CODE_PAGES = (
    *("cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp932", "cp949", "gb18030", "big5hkscs"),
)
_REMEDY = "Save it as 'CSV UTF-8', or name its code page in the option encoding, such as cp1250."


def decode(data: bytes, file: str, encoding: str | None, findings: Findings) -> str:
    import chardet

    detected = chardet.detect(
        data, max_bytes=len(data), include_encodings=_UNICODE + _CODE_PAGES, compat_names=False
    )["encoding"]
    chosen = detected if detected in _MARKED else encoding or detected or "utf-8"
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"'{chosen}' is not a known encoding. Try one such as cp1252.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"line {line} cannot be read as {chosen}. {_REMEDY}") from None
    if not (encoding or chosen in _UNICODE or text.isascii()):
        name = next(field for field in re.split(r"[,;\t\r\n]", text) if not field.isascii())
        findings.notice(
            "encoding_assumed",
            file,
            f"not UTF-8, so it was read as {chosen}. Do names such as '{name[:40]}' look wrong? "
            f"{_REMEDY}",
        )
    return text
