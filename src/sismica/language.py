"""Text that is kept in parts and translated only when it is shown."""

import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Literal

Language = Literal["es", "en"]
LANGUAGES: tuple[Language, ...] = ("es", "en")


@dataclass(frozen=True, slots=True)
class Message:
    """An English template, which is also its key in the catalogue, and the values it names."""

    template: str
    values: tuple[tuple[str, object], ...] = ()

    def render(self, lang: Language, show: Callable[[object], str] = str) -> str:
        """Translate; `show` formats the values that are not themselves messages or lists."""

        def part(value: object) -> str:
            if isinstance(value, Message):
                return value.render(lang, show)
            if isinstance(value, tuple):
                return ", ".join(part(item) for item in value)
            return show(value)

        template = _catalogue(lang).get(self.template, self.template)
        return template.format_map({name: part(value) for name, value in self.values})

    def __str__(self) -> str:
        return self.render("en")


def msg(template: str, /, **values: object) -> Message:
    """Mark a template for translation. A test holds the catalogue to these calls."""
    return Message(template, tuple(values.items()))


def some(items: Iterable[object], most: int = 8) -> object:
    """A list for a message, cut short when it is long."""
    listed = tuple(items)
    if len(listed) <= most:
        return listed
    return msg("{items} and {count} more", items=listed[:most], count=len(listed) - most)


def system_language() -> Language:
    """English if the user's locale is English, and otherwise Spanish."""
    import locale

    for variable in ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG"):
        if name := os.environ.get(variable):
            break
    else:
        # Windows sets none of those variables, and answers "English_United States".
        name = (locale.getlocale()[0] if os.name == "nt" else None) or ""
    return "en" if name.lower().startswith("en") else "es"


@cache
def _catalogue(lang: Language) -> Mapping[str, str]:
    if lang == "en":
        return {}
    from importlib.resources import files

    from babel.messages.pofile import read_po

    # Reading the .po itself is quick, and leaves no compiled copy to go stale.
    with (files("sismica") / "locale" / f"{lang}.po").open("rb") as stream:
        return {
            entry.id: entry.string
            for entry in read_po(stream)
            if isinstance(entry.id, str) and isinstance(entry.string, str) and entry.string
        }
