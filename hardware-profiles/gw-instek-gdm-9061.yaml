# yaml-language-server: $schema=../schemas/profile.schema.json
title: GW Instek GDM-9060, GDM-9061, GDM-8251A or GDM-8255A multimeter
protocol: scpi
checked: driver
usb: ["2184:0058"]
serial: { baud: 115200, format: 8N1 }
settings:
  function:
    default: dcv
    about: what to measure
    choices: { dcv: { scpi: "VOLT:DC", unit: V }, dci: { scpi: "CURR:DC", unit: A }, ohms: { scpi: RES, unit: Ω } }
unit: $(function.unit)
identity: "^GW[^,]*, ?GDM-?(906[01]|825[15]A)"
remote: [SYST:REM]
local: [SYST:LOC]
start: [CONF:$(function.scpi)]
query: VAL1?
conversion: 200ms
simulator: { identity: "GWInstek,GDM9061,GEY000001,M0.90", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
