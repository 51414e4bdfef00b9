"""Runs rudof, which build.sh installs where PYTHONPATH points. The protocol is that of measure.ts."""

import json
import resource
import sys
import time

from pyrudof import RDFFormat, Rudof, RudofConfig, ShExFormat

order = json.load(sys.stdin)
rudof = Rudof(RudofConfig())


def validate(data: str) -> list[str]:
    rudof.reset_data()
    rudof.reset_shapemap()
    rudof.read_data(data, RDFFormat.Turtle, order["base"])
    rudof.read_shapemap(order["map"])
    return [entry.status for entry in rudof.validate_shex()]


start = time.perf_counter()
rudof.read_shex(order["schema"], ShExFormat.ShExC, order["base"])
results = [validate(document["data"]) for document in order["documents"]]
seconds = time.perf_counter() - start

counts = [{status: each.count(status) for status in ("conformant", "nonconformant")} for each in results]
peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps({"seconds": seconds, "counts": counts, "bytes": peak}))
