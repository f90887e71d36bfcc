# yaml-language-server: $schema=../schemas/profile.schema.json
title: "UNI-T UT71A to E or UT804, Voltcraft VC-920, 940 or 960 multimeter"
protocol: ut71
checked: captures
# The optical cable draws its power from between DTR and RTS.
serial: { baud: 2400, format: 7O1, dtr: true, rts: false }
timeout: 5s
