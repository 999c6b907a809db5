"""Showing messages in the reader's language, from the gettext catalogues in `femseis/locale`."""

from collections.abc import Callable
from functools import cache
from importlib import resources

from femseis.messages import rendered
from femseis.model import validate as v

LANGUAGES = ("en", "es")
Say = Callable[[str], str]


def translator(lang: str) -> Say:
    """It leaves a user's own text as it is, and gives English for a message that has no translation."""
    if v.choice("lang", lang, LANGUAGES) == "en":
        return str
    translations = _translations(lang)

    def gettext(context: str, template: str) -> str:
        return translations.get((context, template), template)

    return lambda text: rendered(text, gettext)


@cache
def _translations(lang: str) -> dict[tuple[str, str], str]:
    """By context and template. Babel reads the .po file itself, so there is no compiled copy to go stale."""
    from babel.messages.pofile import read_po

    with resources.files("femseis").joinpath("locale", lang, "LC_MESSAGES", "femseis.po").open("rb") as file:
        catalogue = read_po(file)
    reviewed = (message for message in catalogue if message.id and message.string and not message.fuzzy)
    return {(message.context or "", str(message.id)): str(message.string) for message in reviewed}
