"""What is written on buildings by default: traditional phrases, in traditional characters. A model-authored choice."""

# 门额, over a door.
NAME_BOARDS = (
    "紫氣東來", "耕讀傳家", "居仁由義", "厚德載福", "蘭桂騰芳", "山川毓秀", "鍾靈毓秀", "長發其祥", "瑞靄盈門",
    "清白傳家", "竹苞松茂", "和氣致祥", "南山拱秀", "詩禮傳家", "積善餘慶", "大夫第", "司馬第", "桃李園", "迎祥",
    "凝瑞", "挹秀", "安居",
)  # fmt: skip
# 堂匾, over the altar table.
HALL_PLAQUES = (
    "承志堂", "敬修堂", "樹人堂", "樂敘堂", "敬愛堂", "追慕堂", "履福堂", "篤敬堂", "惇仁堂", "德義堂", "存厚堂",
    "慎思堂", "餘慶堂", "崇本堂", "務本堂", "懷德堂",
)  # fmt: skip
# 春联, on red paper beside a door. The first line hangs on the right.
DOOR_COUPLETS = (
    "忠厚傳家久，詩書繼世長", "向陽門第春常在，積善人家慶有餘", "天增歲月人增壽，春滿乾坤福滿門",
    "和順一門有百福，平安二字值千金", "花開富貴，竹報平安", "爆竹一聲除舊，桃符萬戶更新", "春風榮草木，正氣耀山河",
    "一元復始，萬象更新",
)  # fmt: skip
# 楹联, on boards in a hall.
HALL_COUPLETS = (
    "快樂每從辛苦得，便宜多自吃虧來", "傳家有道惟存厚，處世無奇但率真", "孝悌傳家根本，詩書經世文章",
    "事能知足心常愜，人到無求品自高", "世事讓三分天寬地闊，心田存一點子種孫耕",
    "幾百年人家無非積善，第一等好事只是讀書", "靜以修身，儉以養德",
)  # fmt: skip
# 招幌, on a shop's banner.
SHOP_SIGNS = ("茶", "酒", "當", "客棧", "茶莊", "布莊", "藥鋪", "米行", "徽墨", "歙硯", "醬園", "南北雜貨")
# On an archway's main board.
ARCHWAY_BOARDS = ("風調雨順", "樂善好施", "忠孝節義", "世科甲第", "慈孝里", "天官大夫", "進士及第", "澤被桑梓")
IMPERIAL_BOARDS = ("恩榮", "聖旨", "御製")  # on its upper board

# After a change here, run tools/brush_font.py.
EVERY_PHRASE = (
    *NAME_BOARDS,
    *HALL_PLAQUES,
    *DOOR_COUPLETS,
    *HALL_COUPLETS,
    *SHOP_SIGNS,
    *ARCHWAY_BOARDS,
    *IMPERIAL_BOARDS,
)
