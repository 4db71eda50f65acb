// Sidestep's sketch, for two motors with encoders on an H-bridge. Upload it as it is: the computer
// sends it the pins from your robot's file.
//
// A frame is 0xA5, a letter, a length, that many bytes, and the CRC-32 of all those. Numbers have
// their low byte first.
//   to the board    S  the pins, in the order of Slot
//                   D  two duties from -255 to 255, of 2 bytes each
//   from the board  H  every 100 ms: VERSION, a Problem, its Slot, and 2 bytes of the last S's CRC
//                   R  every 5 ms: microseconds (4), two counts (2 each), the battery's pin in
//                      millivolts (2), edges lost (1), and whether the bumper is pressed (1)
#include <Arduino.h>
#ifdef __AVR__
#include <avr/sleep.h>
#include <avr/wdt.h>
#endif
#ifndef IRAM_ATTR
#define IRAM_ATTR
#endif

const uint8_t VERSION = 1;
const uint8_t SYNC = 0xA5, HEAD = 3, CRC = 4, LONGEST = 16;
const uint32_t CUTOFF_MILLIS = 100, HELLO_MILLIS = 100, REPORT_MICROS = 5000;

// The left motor's five pins, the right one's, and then the rest. ANALOG_PIN + n stands for An.
enum Slot { PWM_PIN, IN1, IN2, ENCODER_A, ENCODER_B, SIDE, STANDBY = 2 * SIDE, BUMPER, BATTERY, SLOTS };
const uint8_t NO_PIN = 0xFF, ANALOG_PIN = 0x80;
enum Problem { FINE, NOT_SET_UP, NO_SUCH_PIN, SERIAL_PIN, TWICE, NO_PWM, BLINKS, NO_INTERRUPT, NO_ANALOG };

uint8_t pins[SLOTS];
uint8_t problem = NOT_SET_UP, culprit;
uint16_t setupCrc;
bool driving;
uint32_t commandMillis, helloMillis, reportMicros;

uint8_t received[HEAD + LONGEST + CRC];
uint8_t receivedCount;

volatile uint16_t counts[2];
volatile uint8_t lostEdges;
uint8_t phases[2];

#ifdef __AVR__
// digitalRead is too slow for thousands of edges a second.
volatile uint8_t *linePorts[4];
uint8_t lineMasks[4];
#define LINE(n) ((*linePorts[n] & lineMasks[n]) != 0)
const uint32_t ANALOG_MILLIVOLTS = F_CPU >= 16000000L ? 5000 : 3300;
#else
#define LINE(n) (digitalRead(pins[(n) / 2 * SIDE + ENCODER_A + (n) % 2]) == HIGH)
const uint32_t ANALOG_MILLIVOLTS = 3300;
#endif

// AB goes 00, 10, 11, 01 as the count rises. A change of two phases has lost an edge.
void IRAM_ATTR countEdges() {
  for (uint8_t side = 0; side < 2; side++) {
    uint8_t a = LINE(2 * side), b = LINE(2 * side + 1);
    uint8_t phase = 2 * b + (a ^ b);
    uint8_t change = (phase - phases[side]) & 3;
    phases[side] = phase;
    if (change == 2) lostEdges = lostEdges + 1;
    if (change & 1) counts[side] = counts[side] + 2 - change;
  }
}

// An Uno has only two interrupt pins, so its pin-change interrupts serve too.
#ifdef PCICR
ISR(PCINT0_vect) { countEdges(); }
#ifdef PCINT2_vect
ISR(PCINT1_vect, ISR_ALIASOF(PCINT0_vect));
ISR(PCINT2_vect, ISR_ALIASOF(PCINT0_vect));
#endif
#endif

bool watchEdges(int pin, bool on) {
  if (digitalPinToInterrupt(pin) >= 0) {
    on ? attachInterrupt(digitalPinToInterrupt(pin), countEdges, CHANGE) : detachInterrupt(digitalPinToInterrupt(pin));
    return true;
  }
#ifdef PCICR
  if (digitalPinToPCICR(pin)) {
    bitWrite(*digitalPinToPCMSK(pin), digitalPinToPCMSKbit(pin), on);
    bitSet(PCICR, digitalPinToPCICRbit(pin));
    return true;
  }
#endif
  return false;
}

bool isEncoder(uint8_t slot) { return slot < STANDBY && slot % SIDE >= ENCODER_A; }

// A bridge with no PWM pin of its own takes PWM on both its inputs.
bool needsPwm(uint8_t slot) {
  return slot < STANDBY && !isEncoder(slot) && (slot % SIDE == PWM_PIN || pins[slot / SIDE * SIDE] == NO_PIN);
}

void drive(uint8_t side, int16_t duty) {
  const uint8_t *own = pins + side * SIDE;
  uint8_t size = duty < -255 || duty > 255 ? 255 : abs(duty);
  if (own[PWM_PIN] == NO_PIN) {
    // Braking between pulses, and not coasting, keeps the speed in proportion to the duty.
    analogWrite(own[IN1], duty > 0 ? 255 : duty < 0 ? 255 - size : 0);
    analogWrite(own[IN2], duty < 0 ? 255 : duty > 0 ? 255 - size : 0);
    return;
  }
  digitalWrite(own[IN1], duty > 0 ? HIGH : LOW);
  if (own[IN2] != NO_PIN) digitalWrite(own[IN2], duty < 0 ? HIGH : LOW);
  analogWrite(own[PWM_PIN], size);
}

void driveBoth(int16_t left, int16_t right) {
  drive(0, left);
  drive(1, right);
  driving = left || right;
  if (pins[STANDBY] != NO_PIN) digitalWrite(pins[STANDBY], driving ? HIGH : LOW);
}

// Takes a slot's pin as it was sent, and says what keeps it from its job.
uint8_t takePin(uint8_t slot, uint8_t sent) {
  pins[slot] = sent;
  bool optional = slot >= STANDBY || slot % SIDE == PWM_PIN || (slot % SIDE == IN2 && !needsPwm(slot));
  if (sent == NO_PIN) return optional ? FINE : NO_SUCH_PIN;
  uint8_t pin = sent;
  if (sent >= ANALOG_PIN) {
    if (sent - ANALOG_PIN >= NUM_ANALOG_INPUTS) return NO_SUCH_PIN;
    pin = pins[slot] = A0 + (sent - ANALOG_PIN);
  }
  if (memchr(pins, pin, slot)) return TWICE;
#ifdef __AVR__
  if (slot == BATTERY) return pin >= A0 && pin < A0 + NUM_ANALOG_INPUTS ? FINE : NO_ANALOG;
#ifndef USBCON
  if (pin < 2) return SERIAL_PIN;
#endif
  if (needsPwm(slot) && pin == LED_BUILTIN) return BLINKS;
#endif
  if (pin >= NUM_DIGITAL_PINS) return NO_SUCH_PIN;
#ifdef digitalPinHasPWM
  if (needsPwm(slot) && !digitalPinHasPWM(pin)) return NO_PWM;
#endif
  return isEncoder(slot) && !watchEdges(pin, false) ? NO_INTERRUPT : FINE;
}

// No pin is touched until all of them have passed.
void setUpPins(const uint8_t *sent) {
  if (problem == FINE) {
    driveBoth(0, 0);
    for (uint8_t slot = 0; slot < SLOTS; slot++) {
      if (isEncoder(slot)) watchEdges(pins[slot], false);
    }
  }
  for (culprit = 0; culprit < SLOTS; culprit++) {
    problem = takePin(culprit, sent[culprit]);
    if (problem != FINE) return;
  }
  for (uint8_t slot = 0; slot < BATTERY; slot++) {
    if (pins[slot] != NO_PIN) pinMode(pins[slot], isEncoder(slot) || slot == BUMPER ? INPUT_PULLUP : OUTPUT);
  }
  driveBoth(0, 0);
#ifdef __AVR__
  for (uint8_t n = 0; n < 4; n++) {
    uint8_t pin = pins[n / 2 * SIDE + ENCODER_A + n % 2];
    linePorts[n] = portInputRegister(digitalPinToPort(pin));
    lineMasks[n] = digitalPinToBitMask(pin);
  }
#endif
  countEdges();
  for (uint8_t slot = 0; slot < SLOTS; slot++) {
    if (isEncoder(slot)) watchEdges(pins[slot], true);
  }
}

uint32_t crcOf(const uint8_t *bytes, uint8_t count) {
  uint32_t crc = 0xFFFFFFFF;
  while (count--) {
    crc ^= *bytes++;
    for (uint8_t bit = 0; bit < 8; bit++) crc = crc & 1 ? crc >> 1 ^ 0xEDB88320 : crc >> 1;
  }
  return ~crc;
}

// A frame that nobody takes is dropped, since waiting would keep the motors from being cut.
void sendFrame(char letter, const void *body, uint8_t length) {
  uint8_t frame[HEAD + LONGEST + CRC] = {SYNC, (uint8_t)letter, length};
  memcpy(frame + HEAD, body, length);
  uint32_t crc = crcOf(frame, HEAD + length);
  memcpy(frame + HEAD + length, &crc, CRC);
  if (Serial.availableForWrite() >= HEAD + length + CRC) Serial.write(frame, HEAD + length + CRC);
}

void obey(char letter, const uint8_t *body, uint8_t length) {
  if (letter == 'S' && length == SLOTS) {
    setUpPins(body);
    memcpy(&setupCrc, body + length, sizeof setupCrc);
  } else if (letter == 'D' && length == 4 && problem == FINE) {
    int16_t duties[2];
    memcpy(duties, body, sizeof duties);
    driveBoth(duties[0], duties[1]);
    commandMillis = millis();
  }
}

// What turns out to be no frame gives up only its first byte, since a true one may begin within it.
void receive(uint8_t next) {
  received[receivedCount++] = next;
  while (receivedCount > 0) {
    uint8_t length = receivedCount >= HEAD ? received[2] : 0, used = 1;
    if (received[0] == SYNC && length <= LONGEST) {
      if (receivedCount < HEAD + length + CRC) return;
      uint32_t crc = crcOf(received, HEAD + length);
      if (memcmp(&crc, received + HEAD + length, CRC) == 0) {
        obey(received[1], received + HEAD, length);
        used = HEAD + length + CRC;
      }
    }
    receivedCount -= used;
    memmove(received, received + used, receivedCount);
  }
}

void report() {
  struct { uint32_t micros; uint16_t counts[2], millivolts; uint8_t lostEdges, bumped; } readings;
  readings.millivolts = pins[BATTERY] == NO_PIN ? 0 : analogRead(pins[BATTERY]) * ANALOG_MILLIVOLTS / 1023;
  readings.bumped = pins[BUMPER] != NO_PIN && digitalRead(pins[BUMPER]) == LOW;
  readings.micros = micros();
  noInterrupts();
  readings.counts[0] = counts[0];
  readings.counts[1] = counts[1];
  readings.lostEdges = lostEdges;
  interrupts();
  sendFrame('R', &readings, sizeof readings);
}

// If the sketch hangs, the watchdog resets the board, which lets go of every pin.
void setup() {
#if defined(__AVR__)
  wdt_enable(WDTO_60MS);
#elif defined(ARDUINO_ARCH_RP2040) && !defined(ARDUINO_ARCH_MBED)
  rp2040.wdt_begin(60);
#elif defined(ESP32)
  analogReadResolution(10);
  enableLoopWDT();
#endif
  Serial.begin(115200);
}

void loop() {
#if defined(__AVR__)
  wdt_reset();
#elif defined(ARDUINO_ARCH_RP2040) && !defined(ARDUINO_ARCH_MBED)
  rp2040.wdt_reset();
#endif
  // One byte a pass, so that a flood of them cannot put off the cutoff.
  if (Serial.available() > 0) receive(Serial.read());
  if (driving && millis() - commandMillis >= CUTOFF_MILLIS) driveBoth(0, 0);
  if (millis() - helloMillis >= HELLO_MILLIS) {
    helloMillis = millis();
    uint8_t hello[] = {VERSION, problem, culprit, lowByte(setupCrc), highByte(setupCrc)};
    sendFrame('H', hello, sizeof hello);
  } else if (problem == FINE && micros() - reportMicros >= REPORT_MICROS) {
    reportMicros = micros();
    report();
  }
#ifdef __AVR__
  // Any interrupt wakes it, and the clock's comes every millisecond.
  if (Serial.available() == 0) sleep_mode();
#endif
}
