# yaml-language-server: $schema=../schemas/profile.schema.json
title: Mettler Toledo balance with MT-SICS
protocol: lines
checked: driver
usb: ["0eb8"]
serial: { baud: 9600, format: 8N1 }
# No @ is sent: it resets the balance, which may cost the user the tare.
start: [I4, SIR]
# Any single query ends the repetition.
stop: [SI]
greeting: I4
identity: '^I4 A '
ignore: '^I4 A '
# S is stable and D is still moving; both are readings.
pattern: '^S [SD] +(?<mass>-? *\d+(\.\d+)?) +(?<unit>[^ ]+)$'
overloadPattern: '^S [-+]$'
invalidPattern: '^S I$'
simulator: { model: mt-sics }
