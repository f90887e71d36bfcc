// Just enough of a board to run an example sketch on the host: its serial port is standard output.
#include <cstdint>
#include <iostream>

const uint8_t A0 = 14, A1 = 15;
static unsigned long now = 0;

unsigned long micros() { return now; }
int analogRead(uint8_t pin) { return pin == A0 ? 512 : 77; }

struct {
  void begin(long) {}
  void write(uint8_t value) { std::cout.put(value); }
  template <class T> void print(T value) { std::cout << value; }
  template <class T> void println(T value) { std::cout << value << "\r\n"; }
} Serial;

#include SKETCH

// Twenty slots, of which the board sleeps through the eleventh and twelfth.
int main() {
  setup();
  for (; now < 20 * intervalMicros; now += 100) {
    if (now / intervalMicros != 10 && now / intervalMicros != 11) {
      loop();
    }
  }
}
