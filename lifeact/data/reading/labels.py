"""What the words and numbers in a life table's cells mean, in English and Ukrainian."""

from __future__ import annotations

import re
import unicodedata

SEXES = {
    "male": r"males?|m[ae]n|boys|чол\w*|муж\w*",
    "female": r"females?|wom[ae]n|girls|жін\w*|жен\w*",
    "both": r"both|unisex|total|persons|обидві|оба|разом|всього|усього",
}
SEX_CODES = {"m": "male", "ч": "male", "f": "female", "ж": "female", "t": "both"}
KINDS = {
    "px": r"\bp ?x\b|surviv\w* (probabilit|rate)|probabilit\w* of surviv|мовірн\w* дожи",
    "qx": r"(\b|\d)n?q ?x\b|\bq\b|probabilit|mortality rates?|death rates?|мовірн|вероятн|смертност|смертніст",
    "lx": r"\bl ?x\b|^l$|survivors|surviving|number (of )?(lives|living|alive)|дожива|дожили",
}
OTHER = re.compile(
    r"\b(\d*n?[acdemnrst] ?x|mu|[μµ]\w?)\b|expectan|central|force|deaths|exposure|person years|тривал|померл|вмира|живуть"
)
AGE = re.compile(
    r"(?:(?:exact|attained|точний) )?(?:ages?|вік|возраст|alter|edad|età)\b.{0,60}|[xх](?: (?:age|years|вік|років).*)?"
)
UNITS = r"(?:years?|yrs?|y|р|рік|роки|року|років|лет|года?)\.?"
OPEN = r"\+|(?:and|or|&) (?:over|older|above|more|up)|(?:і|та|й|и) (?:старш\w*|більше|более)"
MISSING = {"", ".", "..", "...", "…", "-", "–", "—", "na", "n/a", "nan", ":", "x", "х"}


def tidy(text: str) -> str:
    text = re.sub("[\u200b-\u200f\u2060\ufeff]", "", unicodedata.normalize("NFKC", text))
    return " ".join(text.replace("−", "-").split())


def words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", tidy(text).casefold())


def _plain(text: str) -> str:
    # A Cyrillic х often stands for the x of qx.
    return re.sub(r"(?<=[a-z])( ?)х\b", r"\1x", " ".join(words(text)))


def is_age(text: str) -> bool:
    return bool(AGE.fullmatch(_plain(text))) and not re.search(
        r"specific|\b[ql] ?x\b", _plain(text)
    )


def role(text: str) -> str | None:
    """``"year"`` or ``"sex"``, for a column that says which table a row belongs to."""
    plain = _plain(text)
    if re.fullmatch(r"(calendar |ref )?years?|(time )?period|time|рік|роки|період|год", plain):
        return "year"
    return "sex" if re.fullmatch(r"sex|gender|стать|пол", plain) else None


def sex(text: str) -> str | None:
    found = [
        name for name, pattern in SEXES.items() if re.search(rf"\b({pattern})\b", _plain(text))
    ]
    found = found[:-1] if len(found) == 2 and found[-1] == "both" else found
    rest = re.sub(r"\b[ql] ?x\b", "", _plain(text)).strip()
    return found[0] if len(found) == 1 else SEX_CODES.get(rest)


def _whole(text: str) -> str:
    """A whole number that a spreadsheet has dressed up, such as 40,0 or 2.019E+03, in digits."""
    if re.fullmatch(r"\d{1,4}([.,]\d+)?(e[-+]?\d\d?)?", text, re.I | re.A):
        value = float(text.replace(",", "."))
        return str(int(value)) if value.is_integer() else text
    return text


def year(text: str) -> str | None:
    text = _whole(text)
    found = set(
        re.findall(
            r"(?<![\w.])(?:1[6-9]|2[01])\d\d(?: ?[-–/] ?\d{2,4})?(?!\d|\.\d)",
            text.replace("_", " "),
        )
    )
    return re.sub(" ?[-–/] ?", "-", found.pop()) if len(found) == 1 else None


def kind(text: str) -> str | None:
    """``"qx"``, ``"lx"``, ``"px"``, ``"other"`` for another life-table function, or None."""
    plain = _plain(text)
    if OTHER.search(plain) and not re.search(r"(\b|\d)n?[ql] ?x\b", plain):
        return "other"
    return next((name for name, pattern in KINDS.items() if re.search(pattern, plain)), None)


def is_capital_lx(text: str) -> bool:
    return bool(re.search(r"(\b|n)L[ (_]?x", text))


def per(text: str) -> int | None:
    """The number of lives that a rate is quoted for, if the text says."""
    text = re.sub(r"(?<=\d)[ ,.'](?=000)", "", text.casefold())
    if found := re.search(
        r"(?:per|на|[x×*]) ?\(?(10{2,6})\b|\b(10{2,6}) ?[x×*·_]? ?q", text.replace("_", " ")
    ):
        return int(found[1] or found[2])
    if re.search(r"‰|per[ _-]?(mill?e?|thousand)\b|проміле|промилле|на тисячу", text):
        return 1000
    return 100 if re.search(r"%|per ?cent|відсот", text) else None


def age(text: str) -> tuple[int, float] | None:
    """The first and last age that a row covers: ``110+`` is 110 to infinity."""
    text = re.sub(
        rf"^(?:age|вік|y) ?| ?{UNITS}(?!\w)|[*†]", "", text.casefold().lstrip("'")
    ).strip()
    if re.fullmatch(r"(?:<|under|less than|до) ?(?:1|one)", text):
        return 0, 0
    if found := re.fullmatch(rf"(\d{{1,3}}) ?(?:{OPEN})|(?:>=|≥|_?ge) ?(\d{{1,3}})", text):
        return int(found[1] or found[2]), float("inf")
    if found := re.fullmatch(r"0?(\d{1,3})(?: ?(?:[-–—]|to) ?(\d{1,3}))?", _whole(text)):
        return int(found[1]), int(found[2] or found[1])
    return None


def number(text: str, decimal: str) -> float | None:
    """The number in a cell, if it is one when ``decimal`` is the decimal mark."""
    mark, group = re.escape(decimal), "[ '’" + {".": ",", ",": "."}[decimal] + "]"
    pattern = (
        rf"'?([-+]?(?:[1-9]\d{{0,2}}(?:{group}\d{{3}})+|\d*)(?:{mark}\d*)?(?:e[-+]?\d+)?) ?[%‰]?\*?"
    )
    found = re.fullmatch(pattern, text, re.I | re.A)
    if not found or not re.match(r"[^e]*\d", found[1], re.I):
        return None
    return float(re.sub(group, "", found[1]).replace(",", "."))


def is_number(text: str) -> bool:
    return number(text, ".") is not None or number(text, ",") is not None
