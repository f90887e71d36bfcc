# yaml-language-server: $schema=../schemas/profile.schema.json
title: A&D balance in its standard format
protocol: lines
checked: manual
serial: { baud: 2400, format: "7E1" }
start: [C, SIR]
stop: [C]
greeting: Q
# The acknowledgement that a balance may be set to send.
ignore: '^\x06$'
# ST is stable, US still moving and QT a count of pieces. The fixed width reveals a lost byte.
pattern: '^(ST|US|QT),(?<mass>[-+][0-9.]{8,9})(?<unit>[ A-Za-z%]{3})$'
fixedWidth: true
overloadPattern: '^OL,'
simulator: { model: and-balance }
