# yaml-language-server: $schema=../schemas/profile.schema.json
title: Keithley 2400 SourceMeter, read as its front panel is set
protocol: scpi
checked: captures
serial: { baud: 9600, format: 8N1 }
ending: "\r"
identity: "MODEL 240[01],"
local: [":SYST:LOC"]
require:
  - { query: ":OUTP?", reply: "^(1|ON)$", advice: It measures only while its output is on. Switch that on at the panel. }
start: [":FORM:ELEM VOLT,CURR,RES,TIME,STAT"]
query: ":READ?"
# What is sourced but not measured repeats its setting. The resistance, time and status are left out.
pattern: '^(?<voltage>[^,]+),(?<current>[^,]+),[^,]+,[^,]+,[^,]+$'
channels: [{ name: voltage, unit: V }, { name: current, unit: A }]
simulator:
  identity: "KEITHLEY INSTRUMENTS INC.,MODEL 2400,1248014,C30   Mar 17 2006 09:29:29/A02  /K/J"
  line: "{0:0.000000E+00},{1:0.000000E+00},+9.910000E+37,+1.000000E+00,+2.048200E+04"
