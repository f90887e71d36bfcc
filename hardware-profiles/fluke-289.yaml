# yaml-language-server: $schema=../schemas/profile.schema.json
title: Fluke 287 or 289 handheld multimeter with its infrared cable
protocol: scpi
checked: driver
serial: { baud: 115200, format: 8N1 }
ending: "\r"
identify: ID
identity: "FLUKE 28[79],"
# Each reply is led by this acknowledgement.
ignore: "^0$"
query: QM
pattern: '^(?<value>[-+0-9.E]+),(?<unit>\w+),NORMAL,\w+$'
overloadPattern: ',OL(_MINUS)?,'
invalidPattern: ',(OPEN_TC|INVALID|BLANK|DISCHARGE),'
units: { VDC: V, ADC: A, VAC: V AC, AAC: A AC, OHM: Ω, CEL: °C, FAR: °F, PCT: "%" }
conversion: 250ms
simulator: { identity: "0\rFLUKE 289,V1.16,12345678", line: "0\r{0:0.000E0},VDC,NORMAL,NONE" }
