# yaml-language-server: $schema=../schemas/profile.schema.json
title: Korad KA3005P supply, also sold as Tenma 72-2540, RND and Velleman
protocol: scpi
checked: driver
serial: { baud: 9600, format: 8N1 }
settings:
  limit: { default: "0.100", pattern: '[0-5]\.\d\d\d', about: "the current limit in amperes, with three decimals" }
# Neither commands nor replies have an ending.
ending: ""
pause: 80ms
identity: "(?i)KA3005P|72-2540|PS3005D"
start: ["ISET1:$(limit)"]
outputs:
  voltage: { unit: V, set: "VSET1:{value:00.00}", get: VSET1?, reply: '^(?<value>[0-9.]{5})', min: 0, max: 30 }
enable: [OUT1]
safe: [OUT0]
# One raw byte: bit 6 is the output, and bit 0 constant voltage.
state: { query: STATUS?, enabled: '^[\x40-\x7F\xC0-\xFF]\z', disabled: '^[\x00-\x3F\x80-\xBF]\z' }
verify: { query: STATUS?, reply: '^[ACEGIKMOQSUWY\[\]_acegikmoqsuwy{}\x7F\xC0-\xFF]', advice: It has reached its current limit. Check the load. }
simulator: { model: korad-ka3005p }
