"""From bytes to text, however the file was saved."""

import codecs
import re

from scm.errors import InputError
from scm.messages import Message, advise

MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
OTHER_ALPHABETS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949", "cp950"]
# Central European letters come out as these signs when they are read as Western ones.
MISREAD = re.compile("[a-z][³¹¿¯£¥¼¾\ufffd]|[³¹¿¯£¥¼¾\ufffd][a-zó]")


def decode(content: bytes, encoding: str | None = None) -> tuple[str, tuple[Message, ...]]:
    """The text, and a note if its encoding had to be guessed."""
    known = encoding or _marked(content)
    guess = known or _code_page(content)
    try:
        text = content.decode(guess)
    except LookupError:
        raise InputError(f'The encoding "{guess}" is not known. Try utf-8 or cp1252.') from None
    except UnicodeError as error:
        line = content[: getattr(error, "start", 0)].count(b"\n") + 1
        raise InputError(
            f"Line {line}: this is not {guess} text. Save the file as UTF-8, or name its encoding."
        ) from None
    text = text.lstrip("\ufeff").rstrip("\x1a\x00")
    if known:
        return text, ()
    first = re.search(r"[^\x00-\x7f]", text)
    sample = re.search(r"\w{0,30}[^\x00-\x7f]\w{0,30}", text[max(0, first.start() - 30 if first else 0) :])
    note = f'The file is not UTF-8, and was read as {guess}. If "{sample[0] if sample else ""}" looks wrong,'
    return text, (Message(note, remedy=advise("name its encoding ({}) or save it as UTF-8.", "encoding")),)


def _marked(content: bytes) -> str | None:
    for mark, encoding in MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", content)
        if declared and declared[1].lower() != b"utf-8":
            return declared[1].decode()
        # Damaged UTF-8 is refused as such: any code page would garble the names that are still whole.
        letters = re.findall("[^\x00-\x7f]", content[:1_000_000].decode(errors="replace"))
        return "utf-8" if 2 * letters.count("\ufffd") <= len(letters) else None
    return "utf-8"


def _code_page(content: bytes) -> str:
    runs = re.findall(rb"[\x80-\xff]+", content[:1_000_000])
    if sum(map(len, runs)) > 2.5 * len(runs):
        from charset_normalizer import from_bytes

        if best := from_bytes(
            b" ".join(re.findall(rb"\w*[\x80-\xff][\x40-\xff]*", content[:100_000])), cp_isolation=OTHER_ALPHABETS
        ).best():
            return best.encoding
    return "cp1250" if MISREAD.search(content.decode("cp1252", errors="replace")) else "cp1252"
