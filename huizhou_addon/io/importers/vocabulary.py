"""The words that surveyors and mappers use for things. The lists are model-authored.

Western words are in the singular, in lower case and without accents. Short ones are the layers of the CASS survey
program and of China's national map series, or the initials of pinyin.
"""

from typing import NamedTuple

from .options import SKIP

SHOP, YARD = "shop", "yard"  # a house with a shop front, and open ground within a house


class Words(NamedTuple):
    anywhere: str
    endings: str = ""  # Chinese characters that tell only at the end of a name: 林 in 竹林, but not in 林业局


THINGS = {
    "house": Words(
        "house housing building bldg bld blg footprint dwelling home homestead residence cottage villa mansion manor "
        "bungalow apartment flat detached townhouse rowhouse farmhouse outbuilding annex shed barn stable garage hut "
        "cabin kitchen toilet warehouse storehouse granary workshop mill factory office hall temple shrine church "
        "chapel mosque monastery pagoda pavilion tower school academy college library museum theatre theater hospital "
        "clinic hotel hostel inn guesthouse batiment bati maison immeuble eglise gebaude gebaeude haus wohnhaus "
        "edificio edificacion casa vivienda pand gebouw fangwu jianzhu minju jz jzw jmd fw zrz resa "
        "房 屋 建筑 建築 建物 民居 居民地 住宅 宅 祠 自然幢 书院 書院 私塾 学校 小学 中学 幼儿园 医院 卫生院 卫生室 "
        "寺院 道观 教堂 戏台 客栈 民宿 宾馆 旅馆 村委 仓库 粮仓 作坊 工厂 厕所 公厕 故居 旧居 四合院 大院 公寓 别墅",
        "古建 堂 楼 樓 阁 閣 殿 庙 廟 寺 庵 厅 廳 馆 館 斋 轩 第 府 舍 居 家 塔 亭 厕 幢 栋 厂",
    ),
    SHOP: Words(
        "shop shophouse store storefront kiosk restaurant cafe teahouse pub bakery pharmacy supermarket boutique "
        "magasin laden tienda "
        "商铺 商鋪 商店 店铺 店鋪 店面 铺面 门面 门市 商住 超市 小卖部 茶馆 茶楼 餐馆 餐厅 饭馆 药房 药铺 当铺 钱庄 "
        "商号",
        "店 铺 鋪",
    ),
    "road": Words(
        "road roadway carriageway street lane alley alleyway avenue boulevard drive driveway path pathway footpath "
        "footway walkway trail highway track route bridge kerb curb rue ruelle chemin voie voirie strasse weg gasse "
        "calle camino strada wegdeel daolu dl dlss lrdl lrda "
        "路 街 巷 交通 胡同 弄堂 步道 车道 村道 乡道 县道 省道 国道 机耕道 大道 便道 古道 桥梁 栈道 干道",
        "弄 桥 橋 径",
    ),
    "water": Words(
        "water waterway waterbody watercourse areawater linearwater river riverbank pond fishpond pool lake reservoir "
        "stream brook canal creek ditch moat shoreline hyd hydro hydrography hydrology hydrographique eau riviere "
        "ruisseau etang lac gewasser gewaesser wasser teich fluss rio lago agua waterdeel shuixi sxss hyda hydl "
        "水系 水体 水體 水面 水域 水圳 水库 水庫 水涯线 岸线 水道 运河 河 塘 湖 溪 渠 池",
        "沟 溝 圳 沼 江 潭 涧 泊 荡 漾 淀 泡 浜 海 错 措 淖 诺尔",
    ),
    YARD: Words("yard courtyard patio skywell 天井 庭院 院子 院落 内院"),
    SKIP: Words(
        "tree vegetation grass grassland lawn garden park forest wood woodland scrub shrub hedge heath orchard "
        "vineyard bamboo plantation meadow pasture field farmland cropland crop arable paddy rice agriculture "
        "agricultural greenhouse greenspace wetland marsh swamp bog sand beach rock bare island cemetery graveyard "
        "grave parking playground pitch plaza square sidewalk rail railway railroad powerline cable sewer tank dam "
        "embankment parcel cadastre cadastral zoning landuse landcover foret bois parcelle wald flurstuck flurstueck "
        "allotment dltb zd jzd jzx vega lrrl boua terl "
        "树 樹 植被 绿化 绿地 草地 草坪 林地 森林 竹林 灌木 耕地 水田 旱地 水浇地 农田 稻田 菜地 菜园 园地 果园 茶园 "
        "桑园 花园 花坛 花圃 苗圃 公园 农用地 大棚 温室 田坎 田埂 荒地 空地 空闲地 裸地 裸土 裸岩 沙地 盐碱地 湿地 "
        "沼泽 滩涂 河滩 河堤 堤坝 山体 坟 墓 广场 晒场 晒谷场 操场 球场 运动场 停车场 水泥地 铁路 轨道 线路 路灯 管道 "
        "化粪池 花池 围墙 圍牆 挡墙 栅栏 篱笆 陡坎 斜坡 台阶 门窗 楼梯 阳台 散水 附属 水工建筑 构筑物 宗地 地块 图斑 "
        "界址 行政区 村庄 建制镇 "
        "街区 街坊 院墙 山地 牌坊 牌楼 猪圈 冰川",
        "田 林 山 园 園 坝 堤 坎 岛 滩 坪 井 稻",
    ),
}
# Of those other things, the land that a site keeps.
LANDS = {
    "field": Words("field farmland cropland crop arable paddy rice 耕地 水田 旱地 水浇地 农田 稻田", "田 稻"),
    "forest": Words("forest wood woodland bamboo plantation foret bois wald 林地 森林 竹林", "林"),
    "garden": Words("garden allotment orchard vineyard 菜地 菜园 园地 果园 茶园 桑园 花园 苗圃"),
}
NO_LANDS = "sport playing football soccer ball athletic air oil solar roof 园林 碑林 石林 盐田 油田 屋顶"
MATERIALS = ("wood", "bamboo")  # in any column but a class, these are what a house is made of
# On a layer, these outweigh any other word: the labels of houses are no houses.
DRAFTING = (
    "text txt label anno annotation dim dimension title legend logo grid frame viewport defpoint note number contour "
    "elevation fence furniture door window stair pipe zj tk gcd dgx kzd zbtz dmtz gxyz dldw assist "
    "注记 标注 文字 尺寸 图框 图例 轴网 等高 高程 管线 给水 排水"
)
HEIGHTS = (
    "contour elevation elev spot topo terrain ground tin dem dgx gcd sjw terl terp 等高 高程 地形 三角网 首曲线 计曲线"
)
SITE_LIMITS = "用地红线 建筑红线 建筑控制线 用地范围 规划范围 保护范围"
# These count only where no thing is named: a building's boundary is its outline.
LIMITS = "boundary border limit perimeter redline jj 边界 范围 境界 界线 红线"
CENTRES = "centerline centreline 中心线 中线"
EDGES = (
    "edge edgeline kerb curb bank riverbank shoreline outline casing boundary "
    "边线 邊線 边界 边缘 路缘 路沿 岸线 水涯线 红线"
)
# What a building or a piece of land is for. Only a polygon with nothing else to say is a house by these.
USES = {
    "house": Words("residential domestic civic religious educational residentiel 居住 宗教 办公 教育"),
    SHOP: Words("commercial retail commerce 商业 商業 商服 零售 餐饮"),
}
# What programs call a thing that was given no name, and what people add to a name without changing it.
FILLERS = (
    "layer calque ebene capa default untitled unnamed unknown none null new old copy final test export output data "
    "feature object item element entity shape geometry polygon poly multipolygon polyline line linestring area "
    "surface point outline edge wall rect rectangle circle group cls xmlid svgid svg page artboard placemark folder "
    "sketch drawing plan map site survey main existing proposed wgs cgcs utm gis osm free shp kml kmz true false yes "
    "the and "
    "未命名 无标题 多边形 图层 圖層 默认 新建 副本 轮廓线 轮廓 边线 要素 图形 现状 面状 线状 墙体 文件夹 无 面 线 图 "
    "层"
)
# A file that is named by one of these holds nothing else. One named for a street or a pond may be a whole village.
COLLECTIVES = (
    "buildings building houses footprints batiment batiments gebaeude gebaude road roads streets lanes water "
    "waterways waterbodies rivers lakes ponds streams hyd hydro hydrography trees forest forests vegetation parcels "
    "landuse contours railways jmd dlss sxss dltb zrz resa hyda hydl lrdl "
    "建筑 房屋 居民地 道路 路网 水系 水体 水域 河流 湖泊 植被 林地 耕地 宗地 图斑 等高线"
)
PLACES = "town village hamlet city 村 镇 乡"
