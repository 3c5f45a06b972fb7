"""`make bench`: each piece of work beside its baseline, as a ratio.

A ratio is the median of the ratios of the rounds, so that one slow run fails nothing.
Every row runs in a process of its own, so that its peak memory is its own too.
"""

import json
import resource
import subprocess
import sys

import numpy as np

from tests.benchmarks.rows import ROWS


def measure(index):
    results = ROWS[index]()
    usage = (
        resource.getrusage(who).ru_maxrss
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    megabytes = max(usage) / (2**20 if sys.platform == "darwin" else 2**10)
    rows = []
    for work, ours, baseline, target in results:
        medians = map(np.median, (ours, baseline, np.divide(ours, baseline)))
        rows.append([work, *medians, target, megabytes])
    print(json.dumps(rows))


def main():
    print("| Work | Ours (s or taps) | Baseline | Ratio | Target | Peak (MB) |")
    print("|:--|--:|--:|--:|--:|--:|")
    missed = []
    for index in range(len(ROWS)):
        output = subprocess.check_output(
            [sys.executable, "-m", "tests.benchmarks", str(index)]
        )
        for work, ours, baseline, ratio, target, megabytes in json.loads(output):
            print(
                f"| {work} | {ours:.5g} | {baseline:.5g} | {ratio:.3g} | {target:.3g} "
                f"| {megabytes:.0f} |",
                flush=True,
            )
            if ratio > target:
                missed.append(work)
    print(
        "\nMissed: " + "; ".join(missed)
        if missed
        else "\nEvery ratio is within its target."
    )
    return bool(missed)


if __name__ == "__main__":
    sys.exit(measure(int(sys.argv[1])) if sys.argv[1:] else main())
