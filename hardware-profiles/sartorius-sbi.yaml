# yaml-language-server: $schema=../schemas/profile.schema.json
title: Sartorius balance with SBI
protocol: lines
checked: driver
# Older ones use 1200 baud 7O1.
serial: { baud: 9600, format: 8O1 }
request: "\eP"
greeting: "\eP"
# The label may be absent, and the unit is blank while the weight moves.
pattern: '^([NG][A-Za-z0-9#]* +)?(?<mass>[-+] *\d+(\.\d+)?)( +(?<unit>[A-Za-z%/]{1,3}))?$'
overloadPattern: '^(Stat +)?(H|L|High|Low)$'
invalidPattern: '^Stat'
simulator: { model: sartorius-sbi }
