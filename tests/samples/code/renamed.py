import os
import sys

def load(rows):
    table = {}
    for row in rows:
        name, stamp = row.strip().split(';')
        h, m = stamp.split('.')
        unused = 0
        table.setdefault(name, []).append(int(h)*60 + int(m))
    return table

# finds the biggest wait
def biggest(values):
    s = sorted(values)
    best = -1
    for p, q in zip(s, s[1:]):
        if q-p > best: best = q-p
    return best

for name, values in load(sys.stdin).items():
    print('Port', name, 'waits', biggest(values), 'min')
