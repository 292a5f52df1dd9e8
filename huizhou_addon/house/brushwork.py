"""The rules for what is written on a house. Each default is a traditional phrase, drawn by the house's seed."""

from collections.abc import Sequence
from functools import partial

from ..kit import phrases
from ..kit.glyphs import font_name
from ..kit.lettering import checked_words
from .parameters import Rule

BRUSHWORK = "brushwork"


def _words(name: str, usual: Sequence[str], help_text: str) -> Rule:
    as_text = partial(checked_words, name)
    return Rule(
        name, BRUSHWORK, lambda p: p.chance(name).choice(usual), help=help_text, level="type", unit="", as_text=as_text
    )


WORDS = (
    _words("name_board", phrases.NAME_BOARDS, "Written on the panel of a door hood or gatehouse, from right to left"),
    _words("hall_plaque", phrases.HALL_PLAQUES, "Written on the plaque in the hall"),
    _words("door_couplet", phrases.DOOR_COUPLETS, "The two lines beside the door, with a comma between them"),
    _words("hall_couplet", phrases.HALL_COUPLETS, "The two lines in the hall, with a comma between them"),
    _words("shop_sign", phrases.SHOP_SIGNS, "Written on a shop's banner"),
)
FONT_HELP = "A font file for the words; with none, they are in our brush script"
FONT = Rule("font", BRUSHWORK, lambda p: "", help=FONT_HELP, level="type", unit="", as_text=font_name)
BRUSHWORK_RULES = (*WORDS, FONT)
TEXT_NAMES = frozenset(rule.name for rule in BRUSHWORK_RULES if rule.as_text)
