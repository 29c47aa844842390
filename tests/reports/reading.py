"""Reads a finished report as its reader would, sharing no code with what wrote it."""

import re
from fractions import Fraction
from html.parser import HTMLParser

from markdown_it import MarkdownIt


class Page(HTMLParser):
    """The tags, the visible text and the tables of some HTML."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.text, self.tables, self._open = [], "", [], None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        if tag == "table":
            self.tables.append([])
        elif tag == "tr":
            self.tables[-1].append([])
        elif tag in ("td", "th"):
            self.tables[-1][-1].append("")
        if tag in ("td", "th", "style", "script"):
            self._open = tag

    def handle_endtag(self, tag):
        if tag == self._open:
            self._open = None

    def handle_data(self, data):
        data = data.replace("\N{NO-BREAK SPACE}", " ")
        if self._open not in ("style", "script"):
            self.text += data
        if self._open in ("td", "th"):
            self.tables[-1][-1][-1] += data

    def table(self, *head):
        """The lines of the first table whose head begins so."""
        return next(t[1:] for t in self.tables if tuple(t[0][: len(head)]) == head)


def from_markdown(text):
    return Page(MarkdownIt("commonmark").enable(["table", "strikethrough"]).render(text))


def linear(text):
    """`−2 x + 1/3 (4 − y) + 2ε1 + 5` as coefficients by name, with the constant under ""."""
    tokens = re.findall(r"[A-Za-zε][\w']*|[\d./]+(?:e[+-]\d+)?|\S", text.replace("−", "-"))

    def summed():
        total = {}
        while tokens and tokens[0] != ")":
            factor = Fraction(-1 if tokens[0] == "-" else 1)
            if tokens[0] in "+-":
                tokens.pop(0)
            if tokens[0][0].isdigit():
                factor *= Fraction(tokens.pop(0))
            term = {"": 1}
            if tokens and tokens[0] not in "+-)":
                term = {tokens.pop(0): 1}
            if "(" in term:
                term = summed()
                tokens.pop(0)
            total = combined((1, total), (factor, term))
        return total

    return summed()


def combined(*terms):
    """The sum of some multiples of linear expressions."""
    total = {}
    for factor, expression in terms:
        for name, value in expression.items():
            total[name] = total.get(name, 0) + factor * value
    return {name: value for name, value in total.items() if value}


def words(text):
    """Text with its line breaks and padding undone."""
    return " ".join(text.split())
