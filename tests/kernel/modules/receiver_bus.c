/* An I2C bus, for the guest only, on which plain memory stands in for a TC358743. That is enough for the
 * kernel's own driver to give a real sub-device, which sees 1280x720p60. */
#include "tc358743_regs.h"

#include <linux/debugfs.h>
#include <linux/i2c.h>
#include <linux/module.h>
#include <media/i2c/tc358743.h>
#include <media/v4l2-device.h>

#define WORD(low, value) [low] = (value)&0xFF, [(low) + 1] = (value) >> 8

static u8 registers[1 << 16] = {[SYS_STATUS] = MASK_S_SYNC | MASK_S_HDMI | MASK_S_TMDS | MASK_S_DDC5V,
                                WORD(DE_WIDTH_H_LO, 1280),
                                WORD(DE_WIDTH_V_LO, 720),
                                WORD(H_SIZE_LO, 1650),
                                WORD(V_SIZE_LO, 2 * 750),
                                WORD(FV_CNT_LO, 10000 / 60)};
module_param_named(status, registers[SYS_STATUS], byte, 0644);

/* A write begins with the address, high byte first. */
static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count) {
    static u16 address;
    for (struct i2c_msg *message = messages; message < messages + count; message++) {
        bool reads = message->flags & I2C_M_RD;
        if (!reads && message->len >= 2)
            address = message->buf[0] << 8 | message->buf[1];
        for (int i = reads ? 0 : 2; i < message->len; i++, address++) {
            if (reads)
                message->buf[i] = registers[address];
            else
                registers[address] = message->buf[i];
        }
    }
    return count;
}

static u32 functionality(struct i2c_adapter *adapter) {
    return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL;
}

static int __init bus_init(void) {
    static const struct i2c_algorithm algorithm = {.master_xfer = transfer, .functionality = functionality};
    static struct i2c_adapter adapter = {.owner = THIS_MODULE, .algo = &algorithm, .name = "receiver_bus"};
    static struct tc358743_platform_data wiring = {.refclk_hz = 27000000, .pll_prd = 4, .pll_fbd = 88};
    static struct i2c_board_info chip = {I2C_BOARD_INFO("tc358743", 0x0F), .platform_data = &wiring};
    static struct v4l2_device bridge = {.name = "receiver_bus"};
    debugfs_create_dir("v4l2", NULL); /* this kernel has none; the guest mounts its own there */
    int result = i2c_add_adapter(&adapter) ?: v4l2_device_register(NULL, &bridge);
    if (result)
        return result;
    if (!v4l2_i2c_new_subdev_board(&bridge, &adapter, &chip, NULL))
        return -ENODEV;
    return v4l2_device_register_subdev_nodes(&bridge);
}

module_init(bus_init);
MODULE_DESCRIPTION("A TC358743's registers for the tests of hdmicts");
MODULE_LICENSE("Dual MIT/GPL");
