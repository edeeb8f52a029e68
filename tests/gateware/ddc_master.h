/* The source's end of the DDC bus. A function is false if the sink left a byte unacknowledged. */
#ifndef HDMICTS_TESTS_GATEWARE_DDC_MASTER_H
#define HDMICTS_TESTS_GATEWARE_DDC_MASTER_H

#include "edid/edid.h"

struct ddc_bus {
    /* Sets the source's pins, lets half a period of SCL pass, and returns the level of SDA. */
    bool (*drive)(struct ddc_bus *bus, bool scl, bool sda);
    void *context;
};

enum { DDC_SEGMENT = 0x30, DDC_EDID = 0x50, DDC_SCDC = 0x54 };
enum { EDID_EXTENSION_COUNT = 126 };

enum {
    SCDC_SINK_VERSION = 0x01,
    SCDC_SOURCE_VERSION = 0x02,
    SCDC_UPDATE_0 = 0x10,
    SCDC_TMDS_CONFIG = 0x20,
    SCDC_SCRAMBLER_STATUS = 0x21,
    SCDC_STATUS_FLAGS_0 = 0x40,
};

/* Sends the segment pointer first, unless `segment` is 0. */
bool ddc_read(struct ddc_bus *bus, uint8_t segment, uint8_t address, uint8_t offset, uint8_t *bytes,
              size_t size);
bool ddc_write(struct ddc_bus *bus, uint8_t address, uint8_t offset, uint8_t byte);

/* The two halves of a read, each a transaction of its own. */
bool ddc_seek(struct ddc_bus *bus, uint8_t address, uint8_t offset);
bool ddc_read_on(struct ddc_bus *bus, uint8_t address, uint8_t *bytes, size_t size);

/* Block 0, and as many more as it announces. */
bool ddc_read_edid(struct ddc_bus *bus, struct edid *edid);

#endif
