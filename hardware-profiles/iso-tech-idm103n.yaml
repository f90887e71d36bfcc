# yaml-language-server: $schema=../schemas/profile.schema.json
title: "ISO-TECH IDM103N, or another handheld multimeter with an ES519xx chip at 2400 baud"
protocol: es51978
checked: captures
# The optical cable draws its power from between DTR and RTS.
serial: { baud: 2400, format: 7O1, dtr: true, rts: false }
timeout: 5s
