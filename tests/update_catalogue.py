"""Brings the Spanish catalogue up to date with the source. Run `python tests/update_catalogue.py` after a change.

A new message gets an empty translation to fill in, or that of a similar one, marked "fuzzy" until it is reviewed.
"""

import ast
from pathlib import Path

from babel.messages.catalog import Catalog
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po, write_po

SOURCE = Path(__file__).resolve().parents[1] / "femseis"
SPANISH = SOURCE / "locale" / "es" / "LC_MESSAGES" / "femseis.po"

# The functions that take a template, and which of their arguments it is; "c" marks a context.
KEYWORDS = {"msg": (1,), "msg_in": ((1, "c"), 2), "column": (1,), "symbol": (4,), "say": (1,)}
RULES = ("check", "unchecked", "never_checked")  # their name is a template, and so are the remedy and the reason


def called(call):
    return getattr(call.func, "id", getattr(call.func, "attr", ""))


def literal(node):
    return node.value if isinstance(node, ast.Constant) else None


def texts_of_rule(call):
    given = {keyword.arg: keyword.value for keyword in call.keywords}
    return [*call.args, given.get("remedy"), given.get("reason")] if called(call) in RULES and "clause" in given else []


def calls_in(file, keywords, comment_tags, options):
    """Babel's own method would take every variable named `column` for a call."""
    for node in ast.walk(ast.parse(file.read())):
        if isinstance(node, ast.Call) and called(node) in keywords:
            yield node.lineno, called(node), tuple(map(literal, node.args)), []
        elif isinstance(node, ast.Call):
            yield from ((node.lineno, "msg", literal(text), []) for text in texts_of_rule(node) if literal(text))


def extracted():
    """Every message in the source, with no translations."""
    template = Catalog()
    for file, line, text, _, context in extract_from_dir(SOURCE, [("**.py", calls_in)], keywords=KEYWORDS):
        template.add(text, locations=[(file, line)], context=context)
    return template


def read():
    with SPANISH.open("rb") as file:
        return read_po(file, abort_invalid=True)


def write(catalogue):
    """By the file that first uses each message, and without line numbers, which every edit would change."""
    with SPANISH.open("wb") as file:
        write_po(file, catalogue, width=0, no_location=True, sort_by_file=True, ignore_obsolete=True)


if __name__ == "__main__":
    spanish = read()
    spanish.update(extracted(), update_creation_date=False)
    write(spanish)
    for message in spanish:
        if message.id and (message.fuzzy or not message.string):
            print(f"To translate: {message.id!r}")
