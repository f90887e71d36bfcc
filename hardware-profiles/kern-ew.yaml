# yaml-language-server: $schema=../schemas/profile.schema.json
title: Kern EW or EG balance, set to send continuously
protocol: lines
checked: captures
serial: { baud: 1200, format: 8N2 }
# S is stable and U still moving. A slash may set the last digit apart.
pattern: '^(?<mass>[-+][0-9./ ]{7,8}?)(?<unit> G|CT|LB|OZ).[SU]$'
fixedWidth: true
grouping: /
units: { G: g, CT: ct, LB: lb, OZ: oz }
# An overload would read as zero.
overloadPattern: '^[-+].{10,11}E$'
simulator: { model: kern-ew }
