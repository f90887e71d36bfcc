# yaml-language-server: $schema=../schemas/profile.schema.json
title: Ohaus Adventurer, Navigator or Scout balance
protocol: lines
checked: manual
serial: { baud: 9600, format: 8N1 }
settings:
  request: { default: IP, choices: [IP, P], about: "the command that prints; the Scout Pro needs P" }
request: $(request)
greeting: IP
# A question mark follows a weight that is still moving.
pattern: '^(?<mass>-? *\d+\.\d+) +(?<unit>g|kg|mg|ct|oz|ozt|lb|dwt|N)( +\?)?( +(N|G|NET))?$'
simulator: { line: "{0,11:F3} g ?" }
