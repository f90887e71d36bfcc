# yaml-language-server: $schema=../schemas/profile.schema.json
title: "Handheld multimeter with the FS9721 chip: UNI-T UT60A and E, Voltcraft VC-820 and 840, TP4000ZC, VA18B"
protocol: fs9721
checked: captures
# The optical cable draws its power from between DTR and RTS.
serial: { baud: 2400, format: 8N1, dtr: true, rts: false }
timeout: 5s
