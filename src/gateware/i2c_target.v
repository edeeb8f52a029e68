// The bit level of an I2C target, for the DDC bus. It never stretches the clock.
module i2c_target #(
    parameter REFERENCE_HZ = 100_000_000
) (
    input  wire       clk,
    input  wire       scl_pin,
    input  wire       sda_pin,
    output reg        sda_low = 1'b0,

    output reg  [6:0] address,
    output reg        reading,
    input  wire       present,           // acknowledge `address`
    output reg        addressed = 1'b0,  // these four are pulses
    output reg        written = 1'b0,
    output reg        read = 1'b0,       // `read_data` has been taken
    output reg        stopped = 1'b0,
    output reg  [7:0] shifter,           // the byte, when `written`
    input  wire [7:0] read_data
);
    localparam SPIKE_CLOCKS = REFERENCE_HZ / 10_000_000 + 1;
    localparam HOLD_CLOCKS  = REFERENCE_HZ / 3_000_000 + 1;
    localparam [1:0] IDLE = 2'd0, ADDRESS = 2'd1, DATA = 2'd2;

    wire scl, sda;
    pin_filter #(.CLOCKS(SPIKE_CLOCKS)) scl_filter (.clk(clk), .pin(scl_pin), .level(scl));
    pin_filter #(.CLOCKS(SPIKE_CLOCKS)) sda_filter (.clk(clk), .pin(sda_pin), .level(sda));

    // SDA may move while a slow SCL is still falling. It is a START or a STOP only if SCL stays high for
    // another 300 ns.
    reg                   scl_before = 1'b0, sda_before = 1'b0;
    reg [HOLD_CLOCKS:0]   moved = 0;
    wire                  condition = moved[HOLD_CLOCKS] && scl;

    always @(posedge clk) begin
        scl_before <= scl;
        sda_before <= sda;
        moved      <= scl && scl_before ? {moved[HOLD_CLOCKS-1:0], sda != sda_before} : 0;
    end

    reg [1:0] phase = IDLE;
    reg [3:0] clocks;  // rising edges of SCL in this byte, its acknowledge being the ninth
    wire      sending = phase == DATA && reading;

    always @(posedge clk) begin
        {addressed, written, read, stopped} <= 4'd0;
        if (condition) begin
            phase   <= sda ? IDLE : ADDRESS;
            stopped <= sda;
            clocks  <= 4'd0;
            sda_low <= 1'b0;
        end else if (phase != IDLE && scl && !scl_before) begin
            clocks <= clocks + 4'd1;
            if (!clocks[3]) shifter <= {shifter[6:0], sda};
            if (phase == ADDRESS && clocks == 4'd7) {address, reading} <= {shifter[6:0], sda};
            if (sending && clocks[3] && sda) phase <= IDLE;
        end else if (phase != IDLE && !scl && scl_before) begin
            if (clocks == 4'd8) begin
                sda_low   <= present && !sending;
                addressed <= present && phase == ADDRESS;
                written   <= present && phase == DATA && !reading;
                if (!present) phase <= IDLE;
            end else if (clocks == 4'd9) begin
                phase   <= DATA;
                clocks  <= 4'd0;
                shifter <= read_data;
                read    <= reading;
                sda_low <= reading && !read_data[7];
            end else begin
                sda_low <= sending && !shifter[7];
            end
        end
    end
endmodule
