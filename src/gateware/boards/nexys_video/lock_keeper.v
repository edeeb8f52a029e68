// Resets an MMCM or an IDELAYCTRL until it locks, and again whenever it loses lock: neither may be trusted to
// recover by itself from a clock that has stopped.
module lock_keeper #(
    parameter CLOCK_HZ = 25_000_000
) (
    input  wire clk,
    input  wire hold,          // stay in reset
    input  wire locked,        // on any clock
    output reg  reset = 1'b1,
    output reg  ready = 1'b0
);
    localparam RESET_CLOCKS   = CLOCK_HZ / 1_000_000;
    localparam ATTEMPT_CLOCKS = CLOCK_HZ / 8_000;  // an MMCM takes up to 100 microseconds
    localparam BITS           = $clog2(ATTEMPT_CLOCKS + 1);

    wire           locked_seen;
    reg [BITS-1:0] waited = 0;
    wire           over = waited == ATTEMPT_CLOCKS[BITS-1:0];

    synchronizer crossing (.clk(clk), .in(locked), .out(locked_seen));

    always @(posedge clk) begin
        if (hold || (over && !locked_seen)) waited <= 0;
        else if (!over) waited <= waited + 1'b1;
        reset <= waited < RESET_CLOCKS[BITS-1:0];
        ready <= !hold && over && locked_seen;
    end
endmodule
