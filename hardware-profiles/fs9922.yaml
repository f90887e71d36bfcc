# yaml-language-server: $schema=../schemas/profile.schema.json
title: "Handheld multimeter with the FS9922 chip: UNI-T UT61B, C and D, PeakTech 2025"
protocol: fs9922
checked: captures
# The optical cable draws its power from between DTR and RTS.
serial: { baud: 2400, format: 8N1, dtr: true, rts: false }
timeout: 5s
