"""The mean and autocorrelation of a CSV file's last column, the usual way."""
import sys

import pandas
from statsmodels.tsa.stattools import acf

readings = pandas.read_csv(sys.argv[1]).iloc[:, -1].to_numpy()
print(readings.mean(), acf(readings, fft=True)[1])
