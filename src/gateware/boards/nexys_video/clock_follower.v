// Measures the TMDS clock, and keeps its MMCM locked to it in a band that suits it.
module clock_follower #(
    parameter CLOCK_HZ = 25_000_000
) (
    input  wire        eighth_clk,
    input  wire        clk,
    input  wire        enable,
    output reg         too_fast = 1'b0,
    output wire        pll_reset,
    input  wire        pll_locked,
    output wire        ready,

    output wire        drp_enable,
    output wire        drp_write,
    output wire [6:0]  drp_address,
    output wire [15:0] drp_write_data,
    input  wire [15:0] drp_read_data,
    input  wire        drp_ready
);
    localparam GATE_CLOCKS = CLOCK_HZ / 10_000;
    localparam GATE_BITS   = $clog2(GATE_CLOCKS);

    // Frequencies are counts of `eighth_clk` in 100 microseconds, so one is 80 kHz.
    localparam [12:0] LOWEST  = 13'd306;   // 24.5 MHz
    localparam [12:0] BAND_1  = 13'd550;   // 44 MHz
    localparam [12:0] BAND_2  = 13'd875;   // 70 MHz
    localparam [12:0] HIGHEST = 13'd1187;  // 95 MHz: beyond the pins' rating, errors would be the board's

    reg  [12:0] edges = 13'd0;
    wire [12:0] edges_seen;

    always @(posedge eighth_clk) edges <= edges + 13'd1;

    count_crossing #(.WIDTH(13)) crossing (.in_clk(eighth_clk), .in(edges), .out_clk(clk), .out(edges_seen));

    // The bands overlap by more than the 1/32 that the clock may wander from where it settled.
    reg  [GATE_BITS-1:0] elapsed = 0;
    reg  [12:0]          at_opening = 13'd0, settled = 13'd0;
    reg                  steady = 1'b0;
    wire [12:0]          frequency = edges_seen - at_opening;
    wire [12:0]          wander    = frequency > settled ? frequency - settled : settled - frequency;
    wire                 holds     = enable && frequency >= LOWEST && frequency <= HIGHEST && wander <= settled >> 5;

    always @(posedge clk) begin
        elapsed <= elapsed + 1'b1;
        if (elapsed == GATE_CLOCKS[GATE_BITS-1:0] - 1'b1) begin
            elapsed    <= 0;
            at_opening <= edges_seen;
            too_fast   <= frequency > HIGHEST;
            steady     <= holds;
            if (!holds) settled <= frequency;
        end
    end

    wire tuned;

    mmcm_tuner tuner (
        .clk(clk), .run(steady), .band(settled >= BAND_2 ? 2'd2 : settled >= BAND_1 ? 2'd1 : 2'd0), .done(tuned),
        .enable(drp_enable), .write(drp_write), .address(drp_address), .write_data(drp_write_data),
        .read_data(drp_read_data), .ready(drp_ready));

    lock_keeper #(.CLOCK_HZ(CLOCK_HZ)) keeper (
        .clk(clk), .hold(!tuned), .locked(pll_locked), .reset(pll_reset), .ready(ready));
endmodule
