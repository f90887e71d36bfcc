# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP or Agilent 53131A counter, as its front panel is set
protocol: scpi
checked: captures
settings:
  unit: { default: Hz, choices: [Hz, s], about: what the panel is set to measure }
unit: $(unit)
timeout: 15s
clear: true
identity: ",5313[12]A,"
query: READ?
simulator: { identity: "HEWLETT-PACKARD,53131A,0,3427", line: "{0:+0.00000000E+000;-0.00000000E+000}" }
