"""Remake assets/fonts/huizhou_kai.ttf from AR PL UKai, the file ukai.ttc in Debian's package fonts-arphic-ukai.

    python -m tools.brush_font /usr/share/fonts/truetype/arphic/ukai.ttc

It then cuts the characters of our own phrases into triangles, in huizhou_kai.npz. With no file, it does only that.
"""

import argparse
import datetime
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

from huizhou_addon.kit.glyphs import BRUSH_FONT, write_ready_cut
from huizhou_addon.kit.phrases import EVERY_PHRASE
from huizhou_addon.pailou.styles import archway_presets

NAME = "Huizhou Kai"
FAMILY, UNIQUE, FULL, POSTSCRIPT, DESCRIPTION = 1, 3, 4, 6, 10  # records of the name table
ENGLISH = (3, 1, 0x409)
# The two national standards each list their common characters first.
COMMON = (("gb2312", 0xB0A1, 0xD7F9), ("big5", 0xA440, 0xC67E))
SIGNS = "".join(map(chr, range(0x20, 0x7F))) + "，。、；：！？·〇"
# Surnames, and words of places and boards, that those lists leave out.
RARER = (
    "黟歙婺徽闵邬郝郦酆鄢郗邰郜郏郇邝邴郄邸芮茅荀莘蔺蒯荆苻葛蓟藺闫阚阙阮隗雍霍韶顼颛饶骆鲍麴黎仝佟佘侴俞倪冼凃卞卲厍"
    "奚姬娄嵇岑巩庾廖弋戚扈昝晁晏暨栾桓楚欧殳毋汲沃湛滕潘濮澹焦璩甄瞿祁禚竺笪简籍糜缪羿翟耿胥臧舒莫虞裘褚訾詹谌谯"
    "贲赖逄逯邹郁钮钟锺阎鞠韦鲁麻龚诰敕邑祠祚祯禧祺祉懿彝馨翰瀛瀚麟麒鸾鹤霭毓挹惇笃悌惬叙敘梓荟萃苑轩斋庐阁榭亭坊"
    "闾阊阖宸琚瑾瑜璞琪琦瑛钰铭鑫淼垚昊晟曦晖暄熙怡恺悦颐睿聿衍裕谦谨雉堞砚硯黻黼筠篁樨桢楠槐榕沁涧泓漪澍溪"
)
NOTICE = (
    "Modified on {date} by the Huizhou maintainers from AR PL UKai CN 0.2.20080216: all but {count} characters were "
    "deleted, as were the hints and layout tables, and the font was renamed. No outline was changed. "
    "It is under the Arphic Public License; see ARPHICPL.TXT."
)
CUT_NOTICE = (
    "Made on {date} by the Huizhou maintainers from huizhou_kai.ttf: some outlines were thickened, simplified and "
    "cut into triangles. It is under the Arphic Public License; see ARPHICPL.TXT."
)


def common_characters() -> Iterator[str]:
    for encoding, first, last in COMMON:
        for code in range(first, last + 1):
            with suppress(UnicodeDecodeError):
                yield code.to_bytes(2).decode(encoding)


def remake(source: Path) -> None:
    font = TTFont(source, fontNumber=0, recalcTimestamp=False)
    options = subset.Options(hinting=False, layout_features=[], name_IDs=["*"], notdef_outline=False)
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "vhea", "vmtx"]
    subsetter = subset.Subsetter(options)
    subsetter.populate(text="".join([*common_characters(), SIGNS, RARER, *EVERY_PHRASE]))
    subsetter.subset(font)
    # Section 2a of the licence asks that the file itself say how and when it was changed.
    notice = NOTICE.format(date=datetime.date.today(), count=len(font.getBestCmap()))
    records = {FAMILY: NAME, UNIQUE: NAME, FULL: NAME, POSTSCRIPT: NAME.replace(" ", ""), DESCRIPTION: notice}
    for record, text in records.items():
        font["name"].removeNames(nameID=record)
        font["name"].setName(text, record, *ENGLISH)
    font.save(BRUSH_FONT)


def cut_phrases() -> None:
    written = "".join([*EVERY_PHRASE, *(style.inscription for style in archway_presets().values())])
    write_ready_cut(written, CUT_NOTICE.format(date=datetime.date.today()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", type=Path, nargs="?")
    if (source := parser.parse_args().source) is not None:
        remake(source)
    cut_phrases()
