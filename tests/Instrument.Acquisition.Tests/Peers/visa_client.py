"""Takes three readings through PyVISA, polled on a serial port or as blocks from memory on a socket."""
import sys

import pyvisa
from pyvisa.util import parse_ieee_block_header

meter = pyvisa.ResourceManager("@py").open_resource(sys.argv[1], read_termination="\n", write_termination="\n", timeout=30000)
model = meter.query("*IDN?").split(",")[1]
readings = []
if sys.argv[1].startswith("ASRL"):
    meter.write("SYSTem:REMote")
    meter.write("SENSe:VOLTage:DC:RANGe 10")
    readings = [meter.query_ascii_values("READ?")[0] for _ in range(3)]
else:
    meter.write("CONFigure:VOLTage:DC 10;:TRIGger:COUNt INF;:INITiate")
    while len(readings) < 3:
        block = meter.query("R?").encode()
        offset, length = parse_ieee_block_header(block)
        assert offset + length == len(block)
        readings += [float(value) for value in block[offset:].split(b",") if value]
print(model, readings, int(meter.query("SYSTem:ERRor?").split(",")[0]))
