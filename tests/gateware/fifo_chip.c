#include "gateware/fifo_chip.h"

#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>

/* TXE# rises for a while after each USB packet's worth of bytes. */
enum { PACKET_BYTES = 510, REST_CLOCKS = 10 };

static void require(bool kept, const char *otherwise) {
    if (kept)
        return;
    (void)fprintf(stderr, "The FPGA broke a rule of the FIFO bus: %s\n", otherwise);
    abort();
}

static void check_rules(const struct fifo_chip *chip, const struct fifo_pins *pins) {
    require(!pins->data_drive || (pins->oe_n && !chip->was_enabled),
            "it drives the data pins while the chip may");
    require(pins->oe_n || !chip->was_driven, "OE# fell with no clock for the data pins to float");
    require(pins->rd_n || (!pins->oe_n && chip->was_enabled),
            "RD# is low without OE# low a clock ahead of it");
    require(pins->wr_n || pins->data_drive, "WR# is low while the data pins float");
    require(pins->wr_n || !chip->was_full, "WR# is low a clock after TXE# was high");
}

static bool hiccups(struct fifo_chip *chip) {
    return chip->hiccup_percent && random_below(&chip->seed, 100) < chip->hiccup_percent;
}

bool fifo_chip_edge(struct fifo_chip *chip, struct fifo_pins *pins, struct exchange *exchange) {
    check_rules(chip, pins);
    pins->rxf_n = exchange->taken == exchange->waiting || hiccups(chip);
    pins->txe_n = exchange->sent == exchange->room || chip->rest_clocks > 0 || hiccups(chip);
    pins->data_in = pins->oe_n || pins->rxf_n ? 0xC5 : exchange->from_host[exchange->taken];
    chip->was_enabled = !pins->oe_n;
    chip->was_driven = pins->data_drive;
    chip->was_full = pins->txe_n;
    chip->rest_clocks -= chip->rest_clocks > 0;

    bool writes = !pins->wr_n && !pins->txe_n;
    if (writes) {
        exchange->to_host[exchange->sent++] = pins->data_out;
        chip->packet_bytes = (chip->packet_bytes + 1) % PACKET_BYTES;
        chip->rest_clocks = chip->packet_bytes == 0 ? REST_CLOCKS : 0;
    }
    if (!pins->rd_n && !pins->rxf_n)
        exchange->taken++;
    return writes || !pins->rxf_n;
}

void fifo_chip_in_other_mode(struct fifo_chip *chip, const struct fifo_pins *pins) {
    require(pins->oe_n && pins->rd_n && pins->wr_n && !pins->data_drive,
            "it uses the pins while CLKOUT is away");
    *chip = (struct fifo_chip){.hiccup_percent = chip->hiccup_percent, .seed = chip->seed, .was_full = true};
}
