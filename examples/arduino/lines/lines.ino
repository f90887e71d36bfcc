// Prints a counter and two analogue inputs, 100 times a second. Read it with
//   instrument measure --profile arduino-lines --set counter=1 --port /dev/ttyACM0 --count 1000

const unsigned long intervalMicros = 10000;

unsigned long due;
uint16_t counter = 0;

void setup() {
  Serial.begin(115200);
  Serial.println("n,A0,A1");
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

  int first = analogRead(A0);
  int second = analogRead(A1);
  Serial.print(counter++);
  Serial.print(',');
  Serial.print(first);
  Serial.print(',');
  Serial.println(second);
  due += intervalMicros;
}
