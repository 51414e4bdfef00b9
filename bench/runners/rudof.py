"""Runs rudof, which build.sh installs where PYTHONPATH points. The protocol is that of measure.ts."""

import json
import resource
import sys
import time

from pyrudof import RDFFormat, Rudof, RudofConfig, ShExFormat

order = json.load(sys.stdin)


def validate(rudof: Rudof, document: dict) -> list[tuple[str, str, str]]:
    rudof.reset_data()
    rudof.reset_shapemap()
    rudof.read_data(document["data"], RDFFormat.Turtle, order["base"])
    rudof.read_shapemap(document["map"])
    return [(entry.node, entry.shape, entry.status) for entry in rudof.validate_shex()]


def verdicts_of(results: list[tuple[str, str, str]]) -> dict:
    failing = [{"node": node, "shape": shape} for node, shape, status in results if status != "conformant"]
    return {"conformant": len(results) - len(failing), "failing": failing}


start = time.perf_counter()
results = []
for batch in order["batches"]:
    rudof = Rudof(RudofConfig())
    rudof.read_shex(batch["schema"], ShExFormat.ShExC, order["base"])
    results += [validate(rudof, document) for document in batch["documents"]]
seconds = time.perf_counter() - start

peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
print(json.dumps({"seconds": seconds, "verdicts": [verdicts_of(each) for each in results], "bytes": peak}))
