import statistics


def running_median(readings, width=5):
    """Smooths out single bad readings."""
    smoothed = []
    for index in range(len(readings)):
        window = readings[max(0, index - width // 2) : index + width // 2 + 1]
        smoothed.append(statistics.median(window))
    outliers = [r for r, s in zip(readings, smoothed) if abs(r - s) > 3.5]
    print(f"{len(outliers)} outliers")
    return smoothed, outliers
