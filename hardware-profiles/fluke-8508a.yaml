# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke 8508A reference multimeter, DC volts, on GPIB
protocol: scpi
checked: driver
settings:
  range: { default: 10, choices: [0.1, 1, 10, 100, 1000], about: the expected input in volts }
  digits: { default: 7, choices: [5, 6, 7, 8], about: besides the leading half digit }
unit: V
timeout: 60s
clear: true
identity: "FLUKE, ?8508A"
start: ["*RST", "*CLS", "DCV $(range),FILT_OFF,RESL$(digits),FAST_OFF", TRG_SRCE EXT]
stop: [TRG_SRCE INT]
query: X?
overload: 2e35
simulator: { identity: "FLUKE,8508A,1,2.04", line: "{0:+0.00000000E+00;-0.00000000E+00}" }
