# yaml-language-server: $schema=../../schemas/stand.schema.json
# A strain-gauge bridge and a thermometer on an Arduino that prints one line for each sample, such as "512,23.4".
devices:
  - name: bridge
    profile: arduino-lines
    port: /dev/ttyACM0
    channels:
      - { name: strain, unit: µm/m, scale: { gain: 0.977, offset: -500 } }
      - { name: air, unit: °C }
