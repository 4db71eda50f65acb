// An AVR under simavr, which a test steps along through its standard input and output.
//
// It takes the chip's name and an ELF file. Each line that it reads is one order:
//   pin P B L        from the next step, bit B of port P is held at the level L
//   edge P B L N     it goes to that level N microseconds into the next step
//   analog C M       converter channel C has M millivolts
//   byte X           the serial line brings X
//   hang             the sketch sticks in a loop, with its interrupts off
//   step N A...      runs for N microseconds, and prints a line: the byte at each address A, then
//                    each byte that the sketch has sent
#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_uart.h>
#include <sim_avr.h>
#include <sim_elf.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { CYCLES_PER_MICROSECOND = 16, QUEUE = 4096, LONGEST_LINE = 512 };

static avr_t *avr;
static uint8_t incoming[QUEUE], outgoing[QUEUE];
static unsigned first_in, last_in, sent;
static int has_room;
static avr_cycle_count_t due;
static uint8_t held_masks[128], held_levels[128];

static avr_irq_t *uart(int which) { return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which); }

static void feed(void) {
  while (has_room && first_in != last_in) avr_raise_irq(uart(UART_IRQ_INPUT), incoming[first_in++ % QUEUE]);
}

static void on_uart(avr_irq_t *irq, uint32_t value, void *unused) {
  (void)unused;
  if (irq == uart(UART_IRQ_OUTPUT)) {
    if (sent < QUEUE) outgoing[sent++] = value;
  } else {
    has_room = irq == uart(UART_IRQ_OUT_XON);
    feed();
  }
}

// A level must be named as external too, or simavr lets the pin's pull-up override it.
static void hold(int port, int bit, int level) {
  held_masks[port] |= 1 << bit;
  held_levels[port] = (held_levels[port] & ~(1 << bit)) | level << bit;
  avr_ioport_external_t external = {.name = port, .mask = held_masks[port], .value = held_levels[port]};
  avr_ioctl(avr, AVR_IOCTL_IOPORT_SET_EXTERNAL(port), &external);
  avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port), bit), level);
}

static avr_cycle_count_t wake(avr_t *chip, avr_cycle_count_t when, void *unused) {
  (void)chip, (void)when, (void)unused;
  return 0;
}

static void skip(avr_t *chip, avr_cycle_count_t cycles) { (void)chip, (void)cycles; }

// A sleeping chip skips to its next timer, so there must be one at the end.
static void run_until(avr_cycle_count_t cycle) {
  if (avr->cycle < cycle) avr_cycle_timer_register(avr, cycle - avr->cycle, wake, NULL);
  while (avr->cycle < cycle) {
    if (avr_run(avr) >= cpu_Done) exit(1);
  }
}

// The last word of the flash is unused, and becomes a jump to itself.
static void hang(void) {
  avr->pc = avr->flashend - 1;
  avr->flash[avr->pc] = 0xFF;
  avr->flash[avr->pc + 1] = 0xCF;
  avr->sreg[S_I] = 0;
  avr->state = cpu_Running;
}

static void step(char *numbers) {
  due += CYCLES_PER_MICROSECOND * strtol(numbers, &numbers, 10);
  run_until(due);
  for (long address; (address = strtol(numbers, &numbers, 10)) > 0;) printf("%d ", avr->data[address]);
  for (unsigned i = 0; i < sent; i++) printf("%d ", outgoing[i]);
  sent = 0;
  puts("");
  fflush(stdout);
}

int main(int count, char **arguments) {
  // simavr's own messages would mix with the answers.
  FILE *answers = stdout;
  stdout = stderr;
  elf_firmware_t firmware = {0};
  if (count != 3 || elf_read_firmware(arguments[2], &firmware) || !(avr = avr_make_mcu_by_name(arguments[1]))) return 2;
  avr_init(avr);
  avr_load_firmware(avr, &firmware);
  stdout = answers;
  avr->log = LOG_NONE;
  avr->sleep = skip;
  avr->frequency = 1000000 * CYCLES_PER_MICROSECOND;
  avr->vcc = avr->avcc = avr->aref = 5000;
  // Otherwise simavr looks at a low interrupt pin in every cycle, and is six times slower.
  for (int number = 0; number < EXTINT_COUNT; number++) avr_extint_set_strict_lvl_trig(avr, number, 0);
  uint32_t flags = 0;
  avr_ioctl(avr, AVR_IOCTL_UART_SET_FLAGS('0'), &flags);
  for (int which = UART_IRQ_OUTPUT; which <= UART_IRQ_OUT_XOFF; which++) avr_irq_register_notify(uart(which), on_uart, NULL);

  for (char line[LONGEST_LINE]; fgets(line, sizeof line, stdin);) {
    char port;
    int first, second, third;
    if (sscanf(line, "edge %c %d %d %d", &port, &first, &second, &third) == 4) {
      run_until(due + CYCLES_PER_MICROSECOND * third);
      hold(port, first, second);
    } else if (sscanf(line, "pin %c %d %d", &port, &first, &second) == 3) {
      hold(port, first, second);
    } else if (sscanf(line, "analog %d %d", &first, &second) == 2) {
      avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, first), second);
    } else if (sscanf(line, "byte %d", &first) == 1) {
      if (last_in - first_in < QUEUE) incoming[last_in++ % QUEUE] = first;
      feed();
    } else if (strncmp(line, "hang", 4) == 0) {
      hang();
    } else if (strncmp(line, "step", 4) == 0) {
      step(line + 4);
    }
  }
}
