"""Real airports, and flying times worked out from where they are."""

import math
from dataclasses import dataclass
from functools import cache

import airportsdata

from solver.model.instance import Distance

# In each list, a larger airline takes more from the front.
_HUBS = "CDG MUC MAD FCO AMS VIE CPH LYS MAN WAW"
_OUTSTATIONS = """
    NCE TLS BOD NTE GVA LHR MRS BCN MXP BER BES DUB MPL ZRH LIS PRG SXB VCE EDI HAM BIQ OSL AJA OPO BUD
    FRA ARN NAP RNS DUS BHX BIO BLQ CFE ATH HEL PUF STR VLC FLR GOT KRK ZAG BIA AGP NUE TRN BLL OTP NCL
    PGF HAJ SVQ PMI CTA LJU BEG SOF BRS GLA ORK BGO SVG RIX VNO TLL GDN WRO SZG GRZ INN BSL LUX CGN LEJ
    DRS BRE GOA PSA BRI PMO CAG OLB VRN TRS ALC IBZ MAH SCQ OVD SDR VGO FAO MLA SPU DBV ZAD TIA SKP SJJ
    TGD SKG HER CFU CLJ TSR IAS VAR BOJ KSC BTS BRQ POZ KTW RZE AAL AAR TRD TKU TMP ABZ INV BFS SNN LBA
    SOU CWL JER EIN FMO FDH LNZ KLU LIG LRH TLN CFR ETZ RDZ FSC CLY SUF BDS AOI PSR
"""
_OVERSEAS = "JFK DXB YUL DSS BOS ABJ YYZ DOH LOS ACC"

_AIRCRAFT_PER_HUB = 150
_EARTH_RADIUS_KM = 6371
_KM_PER_MINUTE = 13.5
_TAXI_AND_CLIMB_MINUTES = 30


@dataclass(frozen=True, slots=True)
class Network:
    """The codes of an airline's airports, by their role."""

    hubs: list[str]
    outstations: list[str]
    overseas: list[str]


def network_for(aircraft: int) -> Network:
    """Returns the airports of an airline with this many aircraft."""
    scale = math.sqrt(aircraft)
    return Network(
        _HUBS.split()[: 1 + aircraft // _AIRCRAFT_PER_HUB],
        _OUTSTATIONS.split()[: round(3 * scale)],
        _OVERSEAS.split()[: 2 + round(scale / 6)],
    )


@cache
def distance(origin: str, destination: str) -> Distance:
    """Returns the flying time and the type of leg between two airports."""
    here, there = _airports()[origin], _airports()[destination]
    minutes = 5 * round((_TAXI_AND_CLIMB_MINUTES + _kilometres(here, there) / _KM_PER_MINUTE) / 5)
    if here["country"] == there["country"]:
        return Distance(minutes, "D")
    return Distance(minutes, "I" if {origin, destination} & set(_OVERSEAS.split()) else "C")


@cache
def _airports() -> dict[str, airportsdata.Airport]:
    known = airportsdata.load("IATA")
    return {code: known[code] for code in f"{_HUBS} {_OUTSTATIONS} {_OVERSEAS}".split()}


def _kilometres(here: airportsdata.Airport, there: airportsdata.Airport) -> float:
    """Returns the great-circle distance between two airports."""
    a, b, apart = map(math.radians, (here["lat"], there["lat"], there["lon"] - here["lon"]))
    haversine = math.sin((b - a) / 2) ** 2 + math.cos(a) * math.cos(b) * math.sin(apart / 2) ** 2
    return 2 * _EARTH_RADIUS_KM * math.asin(math.sqrt(haversine))
