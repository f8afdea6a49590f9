"""The page templates, and the styles and scripts that are inlined in them."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

from jinja2 import Environment, FunctionLoader, StrictUndefined
from markupsafe import Markup, escape

from ifc_ec2.report import notation
from ifc_ec2.report.wording import REVIEW_NOTICE, STATUS_WORDS, counted

_SUBSCRIPT = re.compile(r"(?<=[^\W_]|['′])_(\w+(?:,\w+)*)")


def asset(name: str) -> Markup:
    return Markup(files("ifc_ec2.report").joinpath("assets", name).read_text(encoding="utf-8"))


def subscripted(text: str, tag: str = "sub") -> Markup:
    """`V_Rd,c` with its subscript lowered."""
    parts = _SUBSCRIPT.split(text)
    return Markup().join(
        Markup("<{0}>{1}</{0}>").format(tag, part.replace("_", ",")) if n % 2 else escape(part)
        for n, part in enumerate(parts)
    )


def render(template: str, **variables: object) -> str:
    return _environment().get_template(template).render(**variables)


def prepare(*templates: str) -> None:
    for template in templates:
        _environment().get_template(template)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FunctionLoader(lambda name: str(asset(name))),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals.update(asset=asset, review_notice=REVIEW_NOTICE, status_words=STATUS_WORDS, counted=counted)
    environment.filters.update(subscripted=subscripted, ratio=notation.ratio, quantities=notation.quantities)
    return environment
