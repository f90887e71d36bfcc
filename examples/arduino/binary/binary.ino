// Sends two analogue inputs as checked binary frames, 500 times a second. Read it with
//   instrument measure --profile arduino-binary --port /dev/ttyACM0 --count 5000
// A frame is A5 5A, a counter, the readings, and a CRC of counter and readings: 16 bits each, low byte first.

const unsigned long intervalMicros = 2000;
const uint8_t inputs[] = {A0, A1};  // for another number of inputs, add --set channels=N
const int highestCode = 1023;
const int16_t overload = 32767;

unsigned long due;
uint16_t counter = 0;
uint16_t crc;

// CRC-16/CCITT-FALSE: polynomial 0x1021, starting from 0xFFFF.
void sendByte(uint8_t value) {
  uint16_t x = (crc >> 8) ^ value;
  x ^= x >> 4;
  crc = (crc << 8) ^ (x << 12) ^ (x << 5) ^ x;
  Serial.write(value);
}

void sendWord(uint16_t value) {
  sendByte(value & 0xFF);
  sendByte(value >> 8);
}

void setup() {
  Serial.begin(115200);
  due = micros();
}

void loop() {
  // Each sample is due one interval after the one before was due, so delays never add up.
  if ((long)(micros() - due) < 0) {
    return;
  }

  // A slot that has passed is skipped; the counter tells the host.
  while (micros() - due >= intervalMicros) {
    due += intervalMicros;
    counter++;
  }

  sendWord(0x5AA5);
  crc = 0xFFFF;
  sendWord(counter++);
  for (uint8_t input : inputs) {
    int code = analogRead(input);
    sendWord(code >= highestCode ? overload : code);
  }

  sendWord(crc);
  due += intervalMicros;
}
