# yaml-language-server: $schema=../schemas/profile.schema.json
title: UNI-T UT61E handheld multimeter with the UT-D02 serial cable
protocol: es51922
checked: driver
# The cable's receiver draws its power from between DTR and RTS.
serial: { baud: 19200, format: 7O1, dtr: true, rts: false }
timeout: 5s
simulator: { model: ut61e }
