# yaml-language-server: $schema=../schemas/profile.schema.json
title: OWON XDM1041 or XDM2041 multimeter
protocol: scpi
checked: driver
serial: { baud: 115200, format: 8N1 }
settings:
  function:
    default: dcv
    about: what to measure
    choices: { dcv: { scpi: "VOLT:DC", unit: V }, dci: { scpi: "CURR:DC", unit: A }, ohms: { scpi: RES, unit: Ω } }
unit: $(function.unit)
identity: "OWON,XDM[12]041"
remote: [SYST:REM]
local: [SYST:LOC]
start: [CONF:$(function.scpi)]
# It returns its display, so faster polls would repeat readings.
query: MEAS1?
conversion: 500ms
overload: 1e9
simulator: { identity: "OWON,XDM1041,24152470,V4.3.0,3", line: "{0:0.000000E+00}" }
