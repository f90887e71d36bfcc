# yaml-language-server: $schema=../schemas/profile.schema.json
title: "Metex handheld multimeter with 14-byte packets: M-3640D, M-4650CR; at 600 baud ME-31, MAS345"
protocol: metex14
checked: captures
# The optical cable draws its power from between DTR and RTS.
serial: { baud: 1200, format: 7N2, dtr: true, rts: false }
timeout: 5s
