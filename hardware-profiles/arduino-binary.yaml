# yaml-language-server: $schema=../schemas/profile.schema.json
title: Binary ADC stream with a counter and a CRC, as the example sketch sends it
protocol: frames
checked: manual
usb: ["2341", "2a03", "1a86:7523", "10c4:ea60", "2e8a", "16c0:0483"]
serial: { baud: 115200, format: 8N1 }
timeout: 5s
settings:
  channels: { default: 2, min: 1, max: 64, about: readings in a frame }
sync: [0xA5, 0x5A]
order: little
fields:
  - { role: counter, type: uint16 }
  - { type: int16, count: $(channels), overload: [-32768, 32767] }
checksum: crc16-ccitt-false
simulator: { model: adc-stream }
