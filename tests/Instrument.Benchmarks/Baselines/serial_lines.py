"""The mean of so many lines from a serial port, the usual way."""
import sys

import serial

count = int(sys.argv[2])
with serial.Serial(sys.argv[1], 115200) as port:
    print(sum(float(port.readline()) for _ in range(count)) / count)
