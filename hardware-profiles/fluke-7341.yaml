# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke or Hart 7341 bath, its temperature
protocol: scpi
checked: driver
serial: { baud: 2400, format: 8N1 }
ending: "\r\n"
identify: "*ver"
identity: '^ver\.7341'
query: t
pattern: '^t: *(?<temperature>-?[0-9.]+) *(?<unit>[CF])$'
units: { C: °C, F: °F }
conversion: 1s
simulator: { identity: "ver.7341,1.00", line: "t: {0:F3} C" }
