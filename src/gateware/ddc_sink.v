// What the source sees on the DDC bus: the EDID and SCDC, while hot-plug is high.
module ddc_sink #(
    parameter REFERENCE_HZ = 100_000_000
) (
    input  wire        edid_clk,
    input  wire        edid_write,
    input  wire [6:0]  edid_index,
    input  wire [31:0] edid_word,

    input  wire        clk,
    input  wire        scl,
    input  wire        sda,
    output wire        sda_low,
    input  wire        hot_plug,
    input  wire [2:0]  edid_blocks,
    output wire [3:0]  edid_blocks_read,
    input  wire        clock_detected,
    input  wire        locked,
    input  wire        scrambling,
    output wire        scrambling_enabled,
    output wire        quarter_clock
);
    wire [6:0] address;
    wire [7:0] write_data, edid_data, scdc_data;
    wire       reading, addressed, written, read, stopped, edid_present, scdc_present;

    i2c_target #(.REFERENCE_HZ(REFERENCE_HZ)) bus (
        .clk(clk), .scl_pin(scl), .sda_pin(sda), .sda_low(sda_low), .address(address), .reading(reading),
        .present(hot_plug && (edid_present || scdc_present)), .addressed(addressed), .written(written),
        .read(read), .stopped(stopped), .shifter(write_data), .read_data(scdc_present ? scdc_data : edid_data));

    edid_server edid (
        .write_clk(edid_clk), .write(edid_write), .write_index(edid_index), .write_word(edid_word),
        .clk(clk), .clear(!hot_plug), .blocks(edid_blocks), .blocks_read(edid_blocks_read), .address(address),
        .reading(reading), .present(edid_present), .addressed(addressed), .written(written), .read(read),
        .stopped(stopped), .write_data(write_data), .read_data(edid_data));

    scdc_registers scdc (
        .clk(clk), .clear(!hot_plug), .clock_detected(clock_detected), .locked(locked), .scrambling(scrambling),
        .scrambling_enabled(scrambling_enabled), .quarter_clock(quarter_clock), .address(address),
        .present(scdc_present), .addressed(addressed), .written(written), .read(read), .stopped(stopped),
        .write_data(write_data), .read_data(scdc_data));
endmodule
