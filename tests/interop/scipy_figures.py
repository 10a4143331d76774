"""SciPy's and NumPy's answers for the figures that Muster's studies give."""

import numpy
from scipy import stats


def quantile(values, share):
    interval = stats.quantile_test(values, p=share).confidence_interval()
    return [numpy.quantile(values, share), interval.low, interval.high]


def figures(first, second):
    mean, sd, freedom = numpy.mean(first), numpy.std(first, ddof=1), len(first) - 1
    welch = stats.ttest_ind(second, first, equal_var=False).confidence_interval()
    return {
        "mean": [mean, *stats.t.interval(0.95, freedom, mean, stats.sem(first))],
        "sd": [sd, *(sd * numpy.sqrt(freedom / stats.chi2.ppf([0.975, 0.025], freedom)))],
        "median": quantile(first, 0.5),
        "percentile_95": quantile(first, 0.95),
        "difference": [numpy.mean(second) - mean, *welch],
        "mann_whitney": list(stats.mannwhitneyu(first, second)),
    }
