import contextlib
import csv

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from huizhou_addon import InputError
from huizhou_addon.cli import main
from huizhou_addon.io.datasets.surveys import read_survey
from huizhou_addon.style.network import VALUES
from huizhou_addon.style.survey import EMPTY, NAMES

CLEAN = """id,footprint,host,floors,matou_type,lanterns
a,small,commoner,1,plain,none
b,large,official,3,magpie_tail,pair
c,medium,merchant,2,,pair
d,,scholar,2,seal,none
e,medium,merchant,,seal,
"""
CHINESE = """宏村民居调查表;;;;;;
;;;;;;
编号;占地面积（㎡）;户主身份;楼层数;座头;灯笼;拍摄人
甲;45,5;平民;一层;素式;无;x
乙;210 平方米;官宦;３;鹊尾式;有;x
;;;;;;
丙;100;商人;两层;—;一对;x
丁;;士人;2层;印斗;否;x
戊;90;商贾;未知;印斗;;x
合计;;;;;;5
"""
TYPED = """Lanterns\tMATOU TYPE\tFloors\tHost\tWidth (m)\tDepth (m)
No\tPlain\t1.0\t Commoner \t5\t8
YES\tMagpie Tail\t3\tOFFICIAL\t12\t15 m
1\tN/A\ttwo\tMerchant\t10\t9
0\tseal\t2 storeys\tscholar\t10\t
\tSeal\t?\tmerchant\t10\t10
"""
TRADITIONAL = CHINESE.translate(str.maketrans("户层数楼头灯笼鹊两对编占积贾无调", "戶層數樓頭燈籠鵲兩對編佔積賈無調"))


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "s.csv").write_bytes(text.encode(encoding, errors="ignore"))
    return read_survey(tmp_path / "s.csv")


def test_the_clean_sheet(tmp_path):
    survey = read(tmp_path, CLEAN)
    assert survey.column("matou_type").tolist() == [0, 2, EMPTY, 1, 1]
    assert survey.column("footprint").tolist() == [0, 2, 1, EMPTY, 1]
    assert "Never given, so left as shipped: cost, plan" in survey.remarks()[0]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [(CHINESE, "gbk"), (CHINESE, "utf-16"), (TRADITIONAL, "big5"), (TYPED, "utf-8-sig")],
    ids=range(4),
)
def test_sheets_as_people_save_them_give_the_same(tmp_path, text, encoding):
    survey = read(tmp_path, text, encoding)
    np.testing.assert_array_equal(survey.cells, read(tmp_path, CLEAN).cells)
    assert text != CHINESE or survey.remarks()[-1].endswith("not read: '拍摄人'")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("士人", "和尚", r"s\.csv: .* row 8, column 3 \('户主身份'\) has '和尚' in place of 平民 / 士人"),
        *(("2层", cell, "row 8, column 4") for cell in ("4", "2.5", "-2", "-2层", "1-2", "2+", "0.2层", "1月2日")),
        ("100", "2", "row 7, column 2"),
        ("灯笼", "Floors", "columns 4 and 6 both give floors"),
        ("座头;灯笼", "灯笼;座头", "7 in all.: row 4, column 5 .*; row 5, column 5"),
        ("户主身份;楼层数;座头;灯笼", "a;b;c;d", "blank survey sheet"),
    ],
)
def test_what_is_not_understood_is_reported_with_its_row_and_column(tmp_path, old, new, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, CHINESE.replace(old, new))


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_blank_sheet_reads_back_once_it_is_filled_with_the_values_that_it_lists(tmp_path, language):
    path = tmp_path / "blank.csv"
    assert main(["learn", "style", "--blank", language, "-o", str(path)]) == 0
    with pytest.raises(InputError, match=r"too few houses with features \(0\)"):
        read_survey(path)
    text = path.read_text("utf-8-sig")
    options = [cell.removesuffix(" | m²").split(" | ") for cell in list(csv.reader(text.splitlines()))[1]]
    survey = read(tmp_path, text + "\n".join(",".join(["x", *(o[k % len(o)] for o in options[1:])]) for k in range(6)))
    assert survey.cells.tolist() == [[k % len(VALUES[name]) for name in NAMES] for k in range(6)]


@given(st.sampled_from(["gbk", "utf-16", "utf-8"]), st.integers(0, 400), st.integers(0, 9), st.binary(max_size=4))
def test_a_mutated_sheet_gives_a_survey_or_a_clear_error(tmp_path_factory, encoding, place, length, patch):
    raw, path = CHINESE.encode(encoding), tmp_path_factory.getbasetemp() / "mutated.csv"
    path.write_bytes(raw[:place] + patch + raw[place + length :])
    with contextlib.suppress(InputError):
        cells = read_survey(path).cells
        assert ((cells >= EMPTY) & (cells < [len(VALUES[name]) for name in NAMES])).all()
