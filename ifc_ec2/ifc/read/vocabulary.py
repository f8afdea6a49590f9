"""What the names in a model mean, in the languages that exports come in."""

from __future__ import annotations

import re
from functools import cache
from typing import NamedTuple

from ifc_ec2.codes.materials import CONCRETE_WEIGHT, CUBE_STRENGTH
from ifc_ec2.model.elements import Material
from ifc_ec2.model.words import plain


class Substance(NamedTuple):
    name: str
    material: Material
    unit_weight: float  # kN/m³
    bears: bool  # whether structure is made of it


CONCRETE = Substance("concrete", "concrete", CONCRETE_WEIGHT, True)
STEEL = Substance("steel", "steel", 78.5, True)
TIMBER = Substance("timber", "timber", 5.0, True)
MASONRY = Substance("masonry", "masonry", 20.0, True)
GLASS = Substance("glass", "other", 25.0, False)
UNKNOWN = Substance("an unknown material", "other", CONCRETE_WEIGHT, True)

# The first match wins, so "concrete block" is masonry and "Stahlbeton" is not steel. Accents are already gone.
_SUBSTANCES = (
    (Substance("air", "other", 0.0, False), r"\bair\b|\bluft|cavity|\baire\b|\bspouw|воздух|воздуш|空气"),
    (
        Substance("insulation", "other", 1.0, False),
        r"insulat(?!ed concrete)|damm|daemm|isol|aisla|izolac|\b[ex]ps\b|polyst[iy]r|poliestir|wool|wolle|утепл|изоляц"
        r"|минват|保温层|隔热|断熱",
    ),
    (Substance("studs", "other", 1.5, False), r"\bstuds?\b|furring|stander|trockenbau|leichtbau|metal.?stud|龙骨"),
    (
        Substance("plasterboard", "other", 10.0, False),
        r"gyps|plaster.?board|drywall|gips|\bgkb?\b|platre|yeso|pladur|gesso|гипс|石膏",
    ),
    (
        Substance("a finish", "other", 22.0, False),
        r"screed|estrich|\bchape\b|dekvloer|contrapiso|massetto|wylewka|стяжк|mortar|mortel|mortero|mortier|argamassa"
        r"|grout|plaster|render|stucco|putz|enduit|штукатур|\btiles?\b|fliese|carrel|baldosa|плитк|terrazzo|砂浆|瓦"
        r"|モルタル|asphalt|bitum|沥青|membran|vapou?r|gravel|\bkies|\bsand\b(?!.?lime)|\bsoil\b|\bearth\b|dachziegel",
    ),
    (
        Substance("a floor covering", "other", 8.0, False),
        r"flooring|carpet|teppich|parquet|parkett|laminat(e|\b)(?!d)|linoleum|vinyl|паркет|деревянныи пол",
    ),
    (GLASS, r"glass\b|glaz|\bglas\b|verre|vidrio|vidro|vetro|стекл|玻璃|ガラス"),
    (
        Substance("aerated concrete", "masonry", 8.0, True),
        r"aerated|aircrete|\baac\b|porenbeton|gasbeton|ytong|cellulaire|cellenbeton|газобетон|пенобетон|加气",
    ),
    (
        MASONRY,
        r"masonry|brick|block|\bcmu\b|\bstone|sand.?lime|mauerwerk|ziegel|kalksand|\bks\b|\bmw\b|stein\b|klinker|brique"
        r"|parpaing|maconn|ladrillo|bloque|mampost|alvenaria|tijolo|\bbloco|matton|laterizi|muratura|metselwerk|baksteen"
        r"|kalkzand|\btegel|\btegl|tiili|cegl|cihl|zdivo|кирпич|кладк|блок|砖|砌|ブロック|れんが",
    ),
    (
        Substance("lightweight concrete", "other", 20.0, True),
        r"light.?weight conc|concrete\W+light.?weight|leichtbeton|\blc ?\d\d|керамзитобетон|轻骨料|軽量コン",
    ),
    (
        CONCRETE,
        r"concret|beton|hormig|calcestr|\bcls\b|betao|cemento armato|\bstb\b|\brcc?\b|in.?situ|precast|zelbet|бетон"
        r"|\bж/?б\b|混凝土|砼|コンクリ|콘크리트|σκυροδ|be tong|\bc ?\d\d ?/ ?\d\d|\bh[ap]-? ?\d\d\b|hollow.?core",
    ),
    (Substance("aluminium", "other", 27.0, True), r"alumin|алюмин|铝"),
    (
        STEEL,
        r"steel|stahl|acier|acero|\baco\b|acciaio|\bstaal|\bstal\b|teras|ocel|metal|сталь|металл|钢|鋼|鉄骨|\biron\b"
        r"|\bs ?(235|275|355|420|460)|\b(ipe|he[abm]|upn|[rsc]hs|pfc|u[bc]) ?\d",
    ),
    (
        TIMBER,
        r"timber|wood|lumber|glulam|\bclt\b|\blvl\b|\bosb\b|holz|\bbsh\b|\bbois\b|mader|madeir|legno|\bhout|drewn|drev"
        r"|\bpuu|spruce|\bpine\b|\boak\b|\bgl ?\d\d|дерев|древес|брус|木",
    ),
)
_PATTERNS = [(substance, re.compile(pattern)) for substance, pattern in _SUBSTANCES]
_ELEMENT_ID = re.compile(r":\d{5,}$")  # with which Revit makes every name differ

PILE = re.compile(r"\bpiles?\b(?!.?cap)|pfahl\b|\bpieux?\b|pilote|estaca|\bpal[oi]\b|paal\b|сва[яи]|桩(?!承)|杭")
FOOTING = re.compile(
    r"footing|foundation|pile.?cap|\bpad\b|\bcap\b|fundament|fondation|semelle|zapata|encepado|cimenta|sapata|fundac"
    r"|plinto|fondazion|fundering|\bpoer|фундамент|ростверк|基础|承台|基礎"
)
ON_GROUND = re.compile(
    r"on.?grade|on.?ground|ground.?bearing|\braft\b|\bmat\b|bodenplatte|sohlplatte|radier|contrapiso|dallage|solera|platea"
    r"|losa de ciment|по грунту|筏|土間"
)
MEMBER = re.compile(r"\b(beam|column|slab|footing|pile|viga|pilar|poutre|poteau|stutze|unterzug|колонна|балка)\b")
VOID_FORMER = re.compile(r"caseton|bovedilla|void.?former|hohlkorper|cobiax|bubble|u-?boot|cubeta|entrevous")
VOIDED_SLAB = re.compile(
    r"waffle|\bribbed|voided|coffered|cobiax|bubble.?deck|u-?boot|reticular|nervad[ao]|nervurad|aligerad|alleggerit"
    r"|(rippen|kassetten|hohlkorper)decke|dalle nervuree|кессон|密肋|空心楼盖|ボイドスラブ"
)


@cache
def substance_named(text: str) -> Substance | None:
    return _substance_in(_ELEMENT_ID.sub("", plain(text)))


@cache
def _substance_in(words: str) -> Substance | None:
    return next((substance for substance, pattern in _PATTERNS if pattern.search(words)), None)


_BEYOND_EUROCODE_2 = {8: 10, 100: 115}  # classes of EN 206, which must not fall back on the default grade


@cache
def fck_named(text: str, is_material: bool = True) -> float | None:
    """The cylinder strength that a name gives. Elements' marks, such as "C25" or "B30", are no grades."""
    text = plain(text)
    for found in re.finditer(r"(?<![a-z])r?c ?(\d{1,3}) ?[/ -] ?(\d\d\d?)(?!\d)", text):
        if (CUBE_STRENGTH | _BEYOND_EUROCODE_2).get(int(found[1])) == int(found[2]):
            return float(found[1])
    cylinder = r"\bh[ap]-? ?(\d\d)\b|\bf ?'?ck? ?=? ?(\d\d)\b|(?<![\d.,])(\d{1,3})(?:[.,]\d+)? ?(?:mpa|n/mm)"
    if grade := re.search(cylinder, text):
        return within_classes(float(grade[grade.lastindex or 0]))
    if grade := re.search(r"\b(\d{4,5}) ?psi", text):
        return within_classes(round(float(grade[1]) * 0.006895, 1))
    if is_material and (grade := re.search(r"(?<![a-z0-9])(r?c|[bmв])[ -]?(\d\d)(?![\d/x])", text)):
        # A lone number is a cube strength, except in Brazil and Turkey; where in doubt that is the weaker reading.
        strength = float(grade[2])
        if grade[1] == "c" and "concreto" in text:
            return within_classes(strength)
        classes = [fck for fck, cube in CUBE_STRENGTH.items() if cube == strength]
        return within_classes(float(classes[0]) if classes else 0.8 * strength)
    return None


def within_classes(fck: float) -> float | None:
    return fck if 5 <= fck <= 150 else None
