import csv
import sys
from collections import defaultdict
from datetime import datetime
from itertools import pairwise


def main():
    departures = defaultdict(set)
    with open(sys.argv[1], newline="") as log:
        for record in csv.reader(log):
            departures[record[0]].add(datetime.strptime(record[1], "%H:%M"))
    for harbour in sorted(departures):
        waits = [(b - a).seconds // 60 for a, b in pairwise(sorted(departures[harbour]))]
        print(f"{harbour}: {max(waits, default=0)} min")


if __name__ == "__main__":
    main()
