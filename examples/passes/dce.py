#!/usr/bin/env python3
"""Removes the operations whose result nothing uses, until there are none.

    civicc examples/primes.cvc --passes=sccp,examples/passes/dce.py --dump-phase=examples/passes/dce.py --diff
"""

import re
import sys
from collections import Counter

# A call can do anything, and a division can fault.
MUST_RUN = {"call", "div", "rem", "divp", "remp"}


def words(line):
    return re.findall(r"[%&]?[\w.]+|=", line.split(";")[0])


def without_dead_code(lines):
    mentions = Counter(word for line in lines for word in words(line))

    def is_dead(line):
        parts = words(line)
        return parts[1:2] == ["="] and parts[2] not in MUST_RUN and mentions[parts[0]] == 1

    kept = [line for line in lines if not is_dead(line)]
    return kept if len(kept) == len(lines) else without_dead_code(kept)


# Each function has values of its own, and ends with a line that holds only a brace.
for part in re.split(r"(?m)(?<=^}\n)", sys.stdin.read()):
    sys.stdout.writelines(without_dead_code(part.splitlines(keepends=True)))
