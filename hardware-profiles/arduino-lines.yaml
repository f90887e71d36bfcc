# yaml-language-server: $schema=../schemas/profile.schema.json
title: Arduino or any device that prints one line of numbers a sample
protocol: lines
checked: manual
usb: ["2341", "2a03", "1a86:7523", "10c4:ea60", "2e8a", "16c0:0483"]
serial: { baud: 115200, format: 8N1 }
timeout: 5s
settings:
  counter: { default: 0, min: 0, max: 4096, about: "the field that numbers the lines, from 1; 0 for none" }
  time: { default: 0, min: 0, max: 4096, about: "the field that holds the board's time, from 1; 0 for none" }
  tick: { default: 1ms, choices: [1us, 1ms, 1s], about: the unit of the time field }
  decimalComma: { default: false, choices: [false, true], about: "numbers are written 1,5, and semicolons separate them" }
  terminator: { default: "", pattern: '[!-/:-@\[-`{-~]?', about: "a character that ends each frame, where there are no line ends" }
terminator: "$(terminator)"
decimalComma: $(decimalComma)
counter: $(counter)
time: $(time)
tick: $(tick)
