"""The lowest published cost that we could find for each instance of the challenge."""

from typing import NamedTuple

MANSI = "Mansi et al."
SINCLAIR = "Sinclair et al. 2015"
QUALIFICATION = "ROADEF 2009 qualification"


class Published(NamedTuple):
    """An official cost, and the work in the bibliography that reached it."""

    cost: float
    source: str


BEST_PUBLISHED = {
    "A01": Published(-11_059.15, MANSI),
    "A02": Published(83_515.00, QUALIFICATION),
    "A03": Published(79_647.95, MANSI),
    "A04": Published(36_379.55, MANSI),
    "A05": Published(1_332_420.60, MANSI),
    "A06": Published(44_305.05, QUALIFICATION),
    "A07": Published(157_931.30, MANSI),
    "A08": Published(199_834.35, MANSI),
    "A09": Published(128_526.40, MANSI),
    "A10": Published(3_570_361.90, MANSI),
    "B01": Published(503_383.10, SINCLAIR),
    "B02": Published(678_375.40, SINCLAIR),
    "B03": Published(540_397.45, SINCLAIR),
    "B04": Published(599_605.30, SINCLAIR),
    "B05": Published(4_264_403.15, SINCLAIR),
    "B06": Published(1_548_428.30, SINCLAIR),
    "B07": Published(2_834_555.50, SINCLAIR),
    "B08": Published(1_629_883.90, SINCLAIR),
    "B09": Published(1_512_454.30, SINCLAIR),
    "B10": Published(22_304_388.90, SINCLAIR),
    "XA01": Published(64_799.85, SINCLAIR),
    "XA02": Published(930_865.80, SINCLAIR),
    "XA03": Published(186_279.75, SINCLAIR),
    "XA04": Published(2_681_124.20, SINCLAIR),
    "XB01": Published(640_819.10, SINCLAIR),
    "XB02": Published(4_473_206.00, SINCLAIR),
    "XB03": Published(2_469_046.20, SINCLAIR),
    "XB04": Published(22_973_144.70, SINCLAIR),
    "X01": Published(-219_166.70, SINCLAIR),
    "X02": Published(-361_411.35, SINCLAIR),
    "X03": Published(878_026.60, SINCLAIR),
    "X04": Published(103_820.70, SINCLAIR),
}
