# yaml-language-server: $schema=../schemas/profile.schema.json
title: HP or Agilent 53131A counter in talk-only mode
protocol: lines
checked: captures
serial: { baud: 9600, format: 8N1 }
timeout: 15s
# The commas group digits. The unit is the display's, and readings with another prefix are gaps.
pattern: '^(?<value>-?[0-9,]+\.\d{3}(,\d{3})*,\d{1,3}) +(?<unit>[kMG]?Hz|[mun]?s)$'
grouping: ","
units: { us: µs }
simulator: { line: "{0:F3},000 us" }
