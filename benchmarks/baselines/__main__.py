"""The Kern baseline as a whole process: a CSV list in, the optima out as JSON."""

import csv
import json
import sys
from pathlib import Path
from typing import Any

from benchmarks.baselines.kern import Baseline


def _service(row: dict[str, str]) -> dict[str, Any]:
    service: dict[str, Any] = {"hot": {}, "cold": {}}
    for column, text in row.items():
        side, _, key = column.rpartition(".")
        if side:
            service[side][key] = float(text)
        else:
            service[key] = float(text) if key in ("min_excess_area", "wall_conductivity") else text
    return service


if __name__ == "__main__":
    baseline = Baseline()
    with Path(sys.argv[1]).open(newline="") as file:
        print(json.dumps([baseline.solve(_service(row)) for row in csv.DictReader(file)]))
