// Drives hot-plug, and keeps the milliseconds.
module hot_plug_timer #(
    parameter REFERENCE_HZ = 100_000_000
) (
    input  wire        clk,
    input  wire        five_volts,
    input  wire        edid_whole,      // no word has been written since the latest pulse was asked for
    input  wire [7:0]  ticket,          // a new value starts a pulse
    input  wire [15:0] pulse_ms,
    output reg  [7:0]  served = 8'd0,   // takes that value when the pulse ends
    output reg         hot_plug = 1'b0,
    output wire        heartbeat        // toggles every 8 ms
);
    localparam        TICK_CLOCKS = REFERENCE_HZ / 1000;
    localparam        TICK_BITS   = $clog2(TICK_CLOCKS);
    localparam [15:0] LEAST_MS    = 16'd100;

    reg [TICK_BITS-1:0] divider = 0;
    reg [3:0]           milliseconds = 4'd0;
    reg [7:0]           serving = 8'd0, finished = 8'd0;
    reg [15:0]          remaining = 16'd0;

    wire tick = divider == TICK_CLOCKS[TICK_BITS-1:0] - 1'b1;
    assign heartbeat = milliseconds[3];

    always @(posedge clk) begin
        divider <= tick ? 0 : divider + 1'b1;
        if (tick) milliseconds <= milliseconds + 4'd1;

        // The first millisecond is a partial one, and does not count.
        if (ticket != serving) begin
            serving   <= ticket;
            remaining <= pulse_ms < LEAST_MS ? LEAST_MS : pulse_ms;
        end else if (tick) begin
            if (remaining == 16'd0) finished <= serving;
            else remaining <= remaining - 16'd1;
        end

        served   <= finished;
        hot_plug <= five_volts && edid_whole && finished == ticket;
    end
endmodule
